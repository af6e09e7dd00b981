//! Sets, shared publications and the life of a number.

use bookland_id::word_enum;
use jiff::civil::Date;

use super::Section;
use crate::{Product, PublishingStatus};

impl Product {
    /// Whether copies may be out by `today`, so that the rules on changes hold.
    ///
    /// A date known only to the month or year counts from its first day. The status
    /// `forthcoming` puts that off until the whole of the date has passed.
    pub fn is_published(&self, today: Date) -> bool {
        let has_begun = self.date.map(|date| date.first_day() <= today);
        match self.status {
            Some(PublishingStatus::CANCELLED | PublishingStatus::POSTPONED) => false,
            Some(PublishingStatus::FORTHCOMING) => {
                self.date.is_some_and(|date| date.last_day() < today)
            }
            None | Some(PublishingStatus::UNKNOWN | PublishingStatus::UNSPECIFIED) => {
                has_begun == Some(true)
            }
            Some(PublishingStatus::ACTIVE) => has_begun != Some(false),
            Some(_) => true,
        }
    }
}

word_enum! {
    /// A case that the manual settles, other than a material or a change.
    #[non_exhaustive]
    pub enum Situation as "a situation" {
        Set = "set", "A work in several volumes", "volumes|multi-volume";
        Pack = "pack", "A pack of several items";
        Bundle = "bundle", "Formats that are always sold together";
        CoEdition = "co-edition", "A book with several publishers", "co-publication|joint publication";
        Offices = "offices", "A publisher with several offices";
        Reuse = "reuse", "The ISBN of a book that is out of print or never came out", "out of print|cancelled";
        Error = "error", "An ISBN assigned in error", "mistake";
        SharedBlock = "share-block", "Selling, splitting or sharing a block", "resell|transfer";
        BoughtPublisher = "bought-publisher", "Buying a publisher", "acquisition|takeover";
        BoughtRights = "bought-rights", "Buying a book's stock and rights", "bought-in";
        Backlist = "backlist", "Books from before joining the ISBN system";
        Intermediary = "intermediary", "A converter or seller that needs ISBNs";
        Display = "display", "Where the ISBN is printed", "print|copyright page";
    }
}

impl Situation {
    /// What to do, more about it, and where the manual says so.
    pub(crate) fn guidance(self) -> (&'static str, &'static str, Section) {
        #[rustfmt::skip]
        let (section, summary, reason) = match self {
            Self::Set => ("6.5", "Give the set one ISBN, and each volume its own.",
                "A volume must have one if it is sold apart, and should anyway. Each volume shows the set's ISBN and its own."),
            Self::Pack => ("6.6", "Give the pack one ISBN if its main item qualifies.",
                "An item that qualifies has its own too if it is sold apart. Any other item never has one."),
            Self::Bundle => ("13.1", "Give the bundle one ISBN.",
                "A format needs its own only once it can be had separately."),
            Self::CoEdition => ("7.2", "Each publisher may give it an ISBN, but only one goes in the barcode.",
                "All of them go on the copyright page. The barcode takes that of the publisher who distributes it."),
            Self::Offices => ("7.6", "Give the publication one ISBN.",
                "Each office may hold a block of its own; the one responsible for the publication assigns the number."),
            Self::Reuse => ("7.8", "Never use it again.",
                "An ISBN stays with the product that it was assigned to, because catalogues go on citing it."),
            Self::Error => ("7.8", "Void it, and report it to your agency.",
                "It can never name another product. The agency passes the report on to the trade's databases."),
            Self::SharedBlock => ("7.7", "A block cannot be sold, split or shared.",
                "Its numbers name one publisher. Another publisher applies to the agency for its own."),
            Self::BoughtPublisher => ("7.4", "You may go on with its unused numbers.",
                "Tell the agency first that the block has a new owner."),
            Self::BoughtRights => ("7.5", "Keep the old ISBN until you reprint under your own name.",
                "The reprint or reissue then takes a number from your own block."),
            Self::Backlist => ("7.1", "Give each of them an ISBN.",
                "List the numbers in your catalogues, and print each in the book's next reprint."),
            Self::Intermediary => ("9.3", "The publisher should supply an ISBN for each format.",
                "Only if it will not may the intermediary use its own, and it reports them to the publisher and the agency."),
            Self::Display => ("13.1", "Print it on the copyright page and low on the back cover, at 9 points or more.",
                "A digital publication shows it on its title screen. List the formats one under another, each named in brackets."),
        };
        (summary, reason, Section(section))
    }
}
