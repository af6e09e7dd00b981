//! The kinds of notice, and what each says until the agency rewords it.

use bookland_id::word_enum;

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
    }
}

pub(super) struct Wording {
    pub subject: &'static str,
    /// What stands between the greeting and the agency's name.
    pub text: &'static str,
}

impl NoticeKind {
    /// Whether the body holds a link that would let its reader into an account.
    pub(super) fn is_secret(self) -> bool {
        matches!(self, Self::Invitation | Self::PasswordReset)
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
        )
    }

    pub(super) fn wording(self) -> Wording {
        let (subject, text) = match self {
            Self::ApplicationReceived => (
                "We have your application {application}",
                "Thank you for your application. We will write again when it has been decided.\n\n\
                 You can follow it, add to it or withdraw it here: {link}",
            ),
            Self::InformationAsked => (
                "A question about your application {application}",
                "Before we can decide, we need to know more.\n\n{question}\n\n\
                 Please answer here: {link}",
            ),
            Self::ApplicationApproved => (
                "Your application {application} is approved",
                "Your application is approved. These are now yours:\n\n{granted}\n\n{note}\n\n\
                 The fee is {fee}.\n\n\
                 A number names one publication for good, and cannot be sold or passed on.\n\n\
                 The decision is kept here: {link}",
            ),
            Self::ApplicationRejected => (
                "Your application {application} was not approved",
                "We cannot approve your application, for this reason:\n\n{reason}\n\n\
                 You can see the application, and whether it can be appealed, here: {link}",
            ),
            Self::ApplicationWithdrawn => (
                "Your application {application} is withdrawn",
                "Your application has been withdrawn. You may apply again at any time.\n\n{link}",
            ),
            Self::AppealReceived => (
                "We have your appeal on application {application}",
                "We will look at your application again and write to you with the decision.\n\n\
                 You can follow it here: {link}",
            ),
            Self::BlockGranted => (
                "Your block {block}",
                "The block {block} is now yours. It holds {size} numbers, from {first} to {last}.\n\n\
                 Give each form of each edition its own number, and tell us what each number \
                 names. A number is never used again, and a block cannot be sold or shared.",
            ),
            Self::BlockTransferred => (
                "Blocks have passed from {seller} to {buyer}",
                "We have recorded that these blocks have passed from {seller} to {buyer}:\n\n\
                 {blocks}\n\nThe reason given is: {reason}\n\n\
                 Numbers already used keep naming the same publications.",
            ),
            Self::NumbersAssigned => (
                "Numbers for {title}",
                "These numbers have been assigned to {title}:\n\n{numbers}\n\n\
                 Please tell us if the details of the publication change.",
            ),
            Self::StatusChanged => (
                "Your entry in the register has changed",
                "The register now lists you as: {status}.\n\nThe reason is: {reason}",
            ),
            Self::CaseOpened => (
                "Case {case} about {number}",
                "A problem with {number} has been reported, and we will look into it.\n\n\
                 {description}",
            ),
            Self::CaseClosed => (
                "Case {case} about {number} is closed",
                "The case about {number} has ended as: {outcome}.\n\n{note}\n\n\
                 The number to use instead is {replacement}.",
            ),
            Self::MetadataOwed => (
                "Please tell us about your publications",
                "Please tell us what these numbers and blocks have been used for:\n\n{numbers}\n\n\
                 Numbers that lack their details, in all: {count}\n\n\
                 You can send the details by form, as a spreadsheet or as ONIX.",
            ),
            Self::Invitation => (
                "Your account at {agency}",
                "You have been invited to an account. Choose a password here:\n\n{link}\n\n\
                 The link works once, and only for a limited time.",
            ),
            Self::PasswordReset => (
                "A new password at {agency}",
                "Choose a new password here:\n\n{link}\n\n\
                 The link works once, and only for a short time. If you did not ask for it, \
                 you need do nothing.",
            ),
        };
        Wording { subject, text }
    }
}
