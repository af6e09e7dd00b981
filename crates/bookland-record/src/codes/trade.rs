//! Whom a product is for, and on what terms it is sold.

use super::lists;

code_list! {
    /// Whom a publication is for (ONIX list 28).
    Audience, "an audience", lists::AUDIENCES,
    GENERAL = "01", "general", "General", "adult|adults|trade|general/trade|general/adult|trade/general|trade/general (adult)|1";
    CHILDREN = "02", "children", "Children", "child|juvenile|children/juvenile|kids|2";
    YOUNG_ADULT = "03", "young-adult", "Young adults", "teenage|teen|ya|3";
    SCHOOL = "04", "school", "Schools", "primary and secondary education|elementary/high school|k-12|4";
    UNIVERSITY = "05", "university", "Higher education", "college|college/higher education|tertiary education|students|5";
    PROFESSIONAL = "06", "professional", "Professional and scholarly", "scholarly|academic|professional/scholarly|6";
    ENGLISH_LEARNERS = "07", "elt", "Learners of English", "efl|esl|elt/esl|7";
    ADULT_EDUCATION = "08", "adult-education", "Adult education", "8";
}

code_list! {
    /// Whether a supplier can deliver a product (ONIX list 65).
    Availability, "an availability", lists::AVAILABILITIES,
    AVAILABLE = "20", "available", "Available", "in print|lieferbar";
    IN_STOCK = "21", "in-stock", "In stock";
    TO_ORDER = "22", "to-order", "To order";
    ON_DEMAND = "23", "on-demand", "Printed on demand", "pod|print on demand";
    NOT_YET = "10", "not-yet-available", "Not yet available", "forthcoming|nyp|not yet published|pre-order";
    AWAITING_STOCK = "11", "awaiting-stock", "Awaiting stock";
    TEMPORARILY_UNAVAILABLE = "30", "temporarily-unavailable", "Temporarily unavailable";
    REPLACED = "41", "replaced", "Replaced by another product";
    NO_LONGER_SUPPLIED = "43", "no-longer-supplied", "No longer supplied";
    OUT_OF_STOCK = "31", "out-of-stock", "Out of stock", "sold out";
    REPRINTING = "32", "reprinting", "Reprinting", "nachdruck";
    UNAVAILABLE = "40", "not-available", "Not available", "unavailable";
    OUT_OF_PRINT = "51", "out-of-print", "Out of print", "op|oop|vergriffen";
    WITHDRAWN = "46", "withdrawn", "Withdrawn from sale";
    CANCELLED = "01", "cancelled", "Cancelled", "canceled";
    POSTPONED = "09", "postponed", "Postponed";
    ASK = "99", "ask", "Ask the supplier", "contact supplier";
}

code_list! {
    /// What a price stands for (ONIX list 58).
    PriceKind, "a kind of price", lists::PRICE_KINDS,
    WITH_TAX = "02", "with-tax", "Including tax", "incl tax|inc vat|incl vat|including vat";
    BEFORE_TAX = "01", "before-tax", "Excluding tax", "excl tax|ex vat|excl vat|excluding vat|plus tax";
    FIXED = "04", "fixed", "Fixed, including tax";
    FIXED_BEFORE_TAX = "03", "fixed-before-tax", "Fixed, excluding tax";
    AGENCY = "42", "agency", "Agency, including tax";
    AGENCY_BEFORE_TAX = "41", "agency-before-tax", "Agency, excluding tax";
}

impl PriceKind {
    /// Whether a reader pays it, and not a bookseller.
    pub fn is_retail(self) -> bool {
        Self::NAMED.contains(&self)
    }

    /// Whether tax is a part of it.
    pub fn includes_tax(self) -> bool {
        matches!(
            self.0,
            "02" | "04" | "07" | "09" | "12" | "14" | "17" | "22" | "24" | "27" | "34" | "42"
        )
    }
}

code_list! {
    /// A currency of ISO 4217 (ONIX list 96).
    Currency, "a currency", lists::CURRENCIES,
    EUR = "EUR", "EUR", "EUR", "euro|euros";
    GBP = "GBP", "GBP", "GBP", "pounds|sterling";
    USD = "USD", "USD", "USD", "us dollars";
    CAD = "CAD", "CAD", "CAD";
}
