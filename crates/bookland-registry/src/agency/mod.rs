//! A national agency's work: ranges, registrants, applications, cases, serials and reports.

mod applications;
mod bulk;
mod capacity;
mod cases;
mod columns;
mod duplicates;
mod feed;
mod fees;
mod grants;
mod international;
pub(crate) mod marks;
mod merge;
mod money;
mod moving;
mod parties;
mod policy;
mod privacy;
pub(crate) mod ranges;
mod reminders;
mod reports;
mod serials;
mod sheets;
mod singles;
mod standing;
mod stock;
mod stretches;
mod transfers;

pub use applications::{
    Amendment, Answer, Answers, Application, ApplicationFilter, ApplicationForm, ApplicationId,
    ApplicationKind, ApplicationState, Approval, Award, Decision, Document, DocumentFormat,
    DocumentId, Dossier, Fee, MAX_DOCUMENT_BYTES, Offer, Papers, Party, Pass, Payment, Receipt,
    Requirement, RequirementKind, RequirementName, Requirements, Response, Step, Verdict, Wanted,
};
pub use bulk::{NotDone, Tally};
pub use capacity::{Capacity, RangeConflict, RangeMap, Segment, SegmentState};
pub use cases::{Case, CaseId, CaseKind, CaseState, NewCase, Resolution};
pub use columns::Column;
pub use duplicates::Duplicate;
pub use feed::{FeedItem, FeedKind};
pub use fees::{Bill, Invoice, InvoiceFilter, InvoiceNumber, InvoiceState, PriceList, Tariff};
pub use grants::{Grant, Granted};
pub use international::{
    Claim, ClaimKind, DirectoryLoad, DirectorySource, DoubleClaim, Group, GroupChange, LengthRule,
};
pub use marks::Marks;
pub use merge::Merged;
pub use money::{Money, TaxRate};
pub use moving::{MoveIn, MovedIn};
pub use parties::RegistrantFilter;
pub use policy::Policy;
pub use privacy::{Acceptance, Erasure, Expired, Packing, Privacy};
pub use ranges::{AgencyRange, NewRange, RangeChange, RangeId};
pub use reminders::Debtor;
pub use reports::{Measure, Period, Statistic, StatisticsQuery, TableFormat};
pub use serials::{
    Frequency, Medium, NewSerial, Serial, SerialDetails, SerialEdit, SerialId, SerialLink,
    SerialRelation,
};
pub use sheets::RowRemark;
pub use standing::Standing;
pub use transfers::{TakeOver, TakenOver};

use crate::mail::labelled;
pub use crate::registrants::{
    Address, Contact, Details, Likeness, Registrant, RegistrantKind, San, Successor,
};
use crate::registrants::{details, notify};
