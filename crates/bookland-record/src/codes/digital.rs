//! What a reader may do with a digital product.

use super::lists;

code_list! {
    /// Technical protection (ONIX list 144).
    Drm, "a kind of DRM", lists::DRM,
    NONE = "00", "none", "No DRM", "no|drm-free|false";
    WATERMARK = "02", "watermark", "Watermark", "watermarking|social|social drm";
    ADOBE = "03", "adobe", "Adobe DRM", "acs4|adept";
    LCP = "06", "lcp", "Readium LCP", "readium";
    APPLE = "04", "apple", "Apple DRM", "fairplay";
    UNSPECIFIED = "01", "drm", "DRM of an unstated kind", "yes|true";
    OMA = "05", "oma", "OMA DRM";
    SONY = "07", "sony", "Sony DRM";
}

code_list! {
    /// The use that a [`Constraint`](crate::Constraint) governs (ONIX list 145).
    Usage, "a kind of use", lists::USAGES,
    PRINT = "02", "print", "Printing";
    COPY = "03", "copy", "Copying", "copy and paste";
    LEND = "06", "lend", "Lending";
    TEXT_TO_SPEECH = "05", "text-to-speech", "Reading aloud", "tts";
    RENTAL = "07", "rental", "Use for a limited time", "rent";
    SHARE = "04", "share", "Sharing between devices", "sharing";
    PREVIEW = "01", "preview", "Previewing";
    RENEW = "08", "renew", "Renewing a loan";
    MULTI_USER = "09", "multi-user", "Use by several people";
    PREVIEW_ON_SITE = "10", "preview-on-site", "Previewing on the premises";
    MINING = "11", "mining", "Mining text and data", "tdm";
    ANY = "00", "any", "Any use";
}

code_list! {
    /// Whether a use is allowed (ONIX list 146).
    Permission, "a permission", lists::PERMISSIONS,
    ALLOWED = "01", "allowed", "Allowed", "yes|permitted|unlimited";
    LIMITED = "02", "limited", "Allowed up to a limit";
    PROHIBITED = "03", "prohibited", "Not allowed", "no|forbidden";
}

code_list! {
    /// What a [`Limit`](crate::Limit) counts (ONIX list 147).
    UsageUnit, "a unit of use", lists::USAGE_UNITS,
    PAGES = "04", "pages", "Pages", "page";
    PERCENT = "05", "percent", "Per cent";
    DAYS = "09", "days", "Days", "day";
    WEEKS = "13", "weeks", "Weeks", "week";
    MONTHS = "14", "months", "Months", "month";
    DEVICES = "06", "devices", "Devices", "device";
    COPIES = "01", "copies", "Copies", "copy";
    CHARACTERS = "02", "characters", "Characters";
    WORDS = "03", "words", "Words";
    CONCURRENT_USERS = "07", "concurrent-users", "Users at one time";
    TIMES = "10", "times", "Times";
    USERS = "15", "users", "Users", "user";
}
