//! A national agency's work: ranges, registrants, applications, cases, serials and reports.

/// Lets serde keep a type as the text that it shows and reads.
macro_rules! text_in_json {
    ($name:ident) => {
        impl TryFrom<String> for $name {
            type Error = <Self as std::str::FromStr>::Err;

            fn try_from(text: String) -> std::result::Result<Self, Self::Error> {
                text.parse()
            }
        }

        impl From<$name> for String {
            fn from(value: $name) -> Self {
                value.to_string()
            }
        }
    };
}

mod applications;
mod capacity;
mod cases;
mod columns;
mod details;
mod duplicates;
mod feed;
mod grants;
mod international;
pub(crate) mod marks;
mod money;
mod moving;
pub(crate) mod parties;
pub(crate) mod policy;
pub(crate) mod ranges;
mod reports;
mod serials;
mod sets;
mod sheets;
mod singles;
mod standing;
mod stock;
mod stretches;
mod transfers;

use bookland_id::Number;

pub use applications::{
    Application, ApplicationFilter, ApplicationForm, ApplicationId, ApplicationKind,
    ApplicationState, Approval, Award, Decision, Dossier, Fee, Offer, Party, Receipt, Response,
    Step, Verdict, Wanted,
};
pub use capacity::{Capacity, RangeConflict, RangeMap, Segment, SegmentState};
pub use cases::{Case, CaseId, CaseKind, CaseState, NewCase, Resolution};
pub use columns::Column;
pub use details::{Address, Contact, Details, RegistrantKind, San};
pub use duplicates::{Duplicate, Likeness};
pub use feed::{FeedItem, FeedKind};
pub use grants::{Grant, Granted};
pub use international::{
    Claim, ClaimKind, DirectoryLoad, DirectorySource, DoubleClaim, Group, GroupChange, LengthRule,
};
pub use marks::Marks;
pub use money::Money;
pub use moving::{MoveIn, MovedIn};
pub use parties::{Registrant, RegistrantFilter};
pub use policy::Policy;
pub use ranges::{AgencyRange, NewRange, RangeChange, RangeId};
pub use reports::{Measure, Period, Statistic, StatisticsQuery, TableFormat};
pub use serials::{
    Frequency, Medium, NewSerial, Serial, SerialDetails, SerialEdit, SerialId, SerialLink,
    SerialRelation,
};
pub(crate) use sets::link_parts;
pub use sheets::RowRemark;
pub(crate) use singles::announce;
pub use standing::{Debtor, Standing};
pub use transfers::{TakeOver, TakenOver};

use crate::db::Tx;
use crate::mail::{self, Letter, NoticeKind};
use crate::{RegistrantId, Result};

/// Queues a notice to a registrant.
fn notify(
    tx: &Tx,
    to: RegistrantId,
    kind: NoticeKind,
    mut values: Vec<(&'static str, String)>,
) -> Result<()> {
    let details = parties::load(tx, to)?.details;
    values.push(("name", details.name.clone()));
    mail::queue(tx, Letter { kind, to: details.email(), registrant: Some(to), values })
}

/// A number as it is printed, such as `ISBN 978-0-571-08989-5`.
fn labelled(tx: &Tx, number: Number) -> String {
    format!("{} {}", number.scheme().label(), number.hyphenated_with(tx.ranges()))
}
