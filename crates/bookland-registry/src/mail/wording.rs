//! The kinds of notice, and what each says until the agency rewords it.

use bookland_id::word_enum;

use super::TemplateText;
use crate::Locale;

/// What stands for the title of numbers that were taken ahead.
pub(crate) const NO_TITLE: &str = "titles still to come";

word_enum! {
    /// What a notice is about. Each kind has a template.
    #[non_exhaustive]
    pub enum NoticeKind {
        ApplicationReceived = "application-received",
        InformationAsked = "information-asked",
        ApplicationApproved = "application-approved",
        ApplicationRejected = "application-rejected",
        ApplicationWithdrawn = "application-withdrawn",
        AppealReceived = "appeal-received",
        BlockGranted = "block-granted",
        BlockTransferred = "block-transferred",
        NumbersAssigned = "numbers-assigned",
        StatusChanged = "status-changed",
        CaseOpened = "case-opened",
        CaseClosed = "case-closed",
        MetadataOwed = "metadata-owed",
        Invitation = "invitation",
        PasswordReset = "password-reset",
        ApplicationAmended = "application-amended",
        PaymentAwaited = "payment-awaited",
        /// To a registrant that someone else has applied for.
        GrantedOnApplication = "granted-on-application",
        Invoice = "invoice",
        InvoiceCancelled = "invoice-cancelled",
        Receipt = "receipt",
        MembershipOffered = "membership-offered",
    }
}

/// The standard notices in one language, from the folder `notices`.
#[derive(Clone, Copy)]
pub(super) struct Wording(&'static str);

const TRANSLATIONS: [(&str, Wording); 2] = [
    ("es", Wording(include_str!("../../notices/es.txt"))),
    ("fi", Wording(include_str!("../../notices/fi.txt"))),
];

impl Wording {
    pub(super) const ENGLISH: Self = Self(include_str!("../../notices/en.txt"));

    pub(super) fn of(language: &Locale) -> Option<Self> {
        TRANSLATIONS.iter().find(|(tag, _)| *tag == language.primary()).map(|it| it.1)
    }

    fn section(self, name: &str) -> &'static str {
        let mut sections = self.0.split("\n[").filter_map(|it| it.split_once("]\n"));
        sections.find(|(own, _)| *own == name).map_or("", |(_, text)| text.trim())
    }

    pub(super) fn text(self, kind: NoticeKind) -> TemplateText {
        let (subject, text) = self.section(kind.as_str()).split_once("\n\n").unwrap_or_default();
        TemplateText {
            subject: subject.to_owned(),
            body: self.section("frame").replace("{text}", text),
        }
    }

    fn word(self, english: &str) -> &str {
        let mut words = self.section("words").lines().filter_map(|it| it.split_once(" = "));
        words.find(|(own, _)| *own == english).map_or(english, |(_, word)| word)
    }

    /// A placeholder's value with Bookland's own words in it translated, such as a form in brackets.
    pub(super) fn value(self, placeholder: &str, value: &str) -> String {
        let line = |line: &str| {
            let Some((number, remark)) = line.strip_suffix(')').and_then(|it| it.split_once(" ("))
            else {
                return line.to_owned();
            };
            match remark.split_once(' ').filter(|(count, _)| count.parse::<u64>().is_ok()) {
                Some((count, noun)) => format!("{number} ({count} {})", self.word(noun)),
                None => format!("{number} ({})", self.word(remark)),
            }
        };
        match placeholder {
            "status" | "outcome" => self.word(value).to_owned(),
            "title" if value == NO_TITLE => self.word(value).to_owned(),
            "granted" | "numbers" | "item" => {
                value.lines().map(line).collect::<Vec<_>>().join("\n")
            }
            _ => value.to_owned(),
        }
    }
}

impl NoticeKind {
    /// Whether the body holds a link that would let its reader into an account.
    pub(super) fn is_secret(self) -> bool {
        matches!(self, Self::Invitation | Self::PasswordReset | Self::MembershipOffered)
    }

    /// Whether it holds the link that lets its reader act as an applicant.
    pub(super) fn opens_application(self) -> bool {
        matches!(
            self,
            Self::ApplicationReceived
                | Self::InformationAsked
                | Self::ApplicationApproved
                | Self::ApplicationRejected
                | Self::ApplicationWithdrawn
                | Self::AppealReceived
                | Self::ApplicationAmended
                | Self::PaymentAwaited
                | Self::Invoice
                | Self::InvoiceCancelled
                | Self::Receipt
        )
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_translation_has_every_notice_with_the_same_placeholders() {
        let names =
            |text: &TemplateText| text.placeholders().map(str::to_owned).collect::<BTreeSet<_>>();
        for &kind in NoticeKind::ALL {
            let english = Wording::ENGLISH.text(kind);
            assert!(!english.subject.is_empty(), "{kind}");
            for (tag, wording) in TRANSLATIONS {
                let text = wording.text(kind);
                assert!(
                    names(&text) == names(&english) && text.subject != english.subject,
                    "{tag}: {kind}"
                );
            }
        }
    }

    #[test]
    fn only_our_own_words_in_a_value_are_translated() {
        let spanish = TRANSLATIONS[0].1;
        assert_eq!(
            spanish.value("granted", "A (10 numbers)\nB (Paperback)\nC (PDF)"),
            "A (10 números)\nB (Tapa blanda)\nC (PDF)"
        );
        assert_eq!(spanish.value("title", "Paperback"), "Paperback");
    }
}
