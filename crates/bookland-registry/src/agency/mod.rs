//! A national agency's work: ranges, registrants, applications, cases, serials and reports.

mod applications;
mod capacity;
mod cases;
mod columns;
mod duplicates;
mod feed;
mod grants;
mod international;
pub(crate) mod marks;
mod money;
mod moving;
mod parties;
mod policy;
pub(crate) mod ranges;
mod reports;
mod serials;
mod sheets;
mod singles;
mod standing;
mod stock;
mod stretches;
mod transfers;

pub use applications::{
    Application, ApplicationFilter, ApplicationForm, ApplicationId, ApplicationKind,
    ApplicationState, Approval, Award, Decision, Dossier, Fee, Offer, Party, Receipt, Response,
    Step, Verdict, Wanted,
};
pub use capacity::{Capacity, RangeConflict, RangeMap, Segment, SegmentState};
pub use cases::{Case, CaseId, CaseKind, CaseState, NewCase, Resolution};
pub use columns::Column;
pub use duplicates::Duplicate;
pub use feed::{FeedItem, FeedKind};
pub use grants::{Grant, Granted};
pub use international::{
    Claim, ClaimKind, DirectoryLoad, DirectorySource, DoubleClaim, Group, GroupChange, LengthRule,
};
pub use marks::Marks;
pub use money::Money;
pub use moving::{MoveIn, MovedIn};
pub use parties::RegistrantFilter;
pub use policy::Policy;
pub use ranges::{AgencyRange, NewRange, RangeChange, RangeId};
pub use reports::{Measure, Period, Statistic, StatisticsQuery, TableFormat};
pub use serials::{
    Frequency, Medium, NewSerial, Serial, SerialDetails, SerialEdit, SerialId, SerialLink,
    SerialRelation,
};
pub use sheets::RowRemark;
pub use standing::{Debtor, Standing};
pub use transfers::{TakeOver, TakenOver};

use crate::mail::labelled;
pub use crate::registrants::{
    Address, Contact, Details, Likeness, Registrant, RegistrantKind, San,
};
use crate::registrants::{details, notify};
