use std::io::{self, IsTerminal};
use std::path::PathBuf;

use bookland_id::{Gtin, Isni};
use bookland_record::Country;
use bookland_registry::agency::{
    Contact, Debtor, Details, Duplicate, Merged, Packing, Registrant, RegistrantFilter,
    RegistrantKind, San,
};
use bookland_registry::{Actor, Locale, RegistrantId, RegistrantStatus, all_pages};

use super::privacy::Erasing;
use super::sheet::{Sheet, day, each_by_itself, list, paged};
use crate::commands::catalogue::shown::holding_line;
use crate::context::Context;
use crate::outcome::{Outcome, refused};
use crate::output::{self, counted, tell};

/// The agency's register of publishers
#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  bookland registrant add \"Harbour Press\" --email office@example.org
  bookland registrant list harbour")]
pub enum Command {
    /// Add a publisher, and print its id
    #[command(after_help = "Examples:
  bookland registrant add \"Harbour Press\" --email office@example.org --city Reykjavík")]
    Add {
        /// Its name
        name: String,
        /// It is not the registrant that has the same name or identifier
        #[arg(long)]
        distinct: bool,
        #[command(flatten)]
        flags: Box<Flags>,
    },
    /// List registrants by name
    #[command(after_help = "Examples:\n  bookland registrant list 978-951-8900")]
    List {
        /// Part of a name, former name, imprint or email address; or a prefix or number
        query: Option<String>,
        /// active, suspended, ceased or moved-abroad
        #[arg(long)]
        status: Option<RegistrantStatus>,
    },
    /// Show a registrant with its blocks
    #[command(after_help = "Examples:\n  bookland registrant show 12")]
    Show {
        /// The registrant's id
        id: RegistrantId,
    },
    /// Change a registrant's details; "" empties a field
    #[command(after_help = "Examples:\n  bookland registrant edit 12 --name \"Harbour Books\"")]
    Edit {
        /// The registrant's id
        id: RegistrantId,
        /// The new name; the old one becomes a former name
        #[arg(long)]
        name: Option<String>,
        #[command(flatten)]
        flags: Box<Flags>,
    },
    /// Suspend a registrant, or record that it has ceased, moved abroad or is active again
    #[command(after_help = "Examples:
  bookland registrant status 12 ceased --reason \"Wound up in March\"")]
    Status {
        /// The registrant's id
        id: RegistrantId,
        /// active, suspended, ceased or moved-abroad
        status: RegistrantStatus,
        /// Why; the registrant is told
        #[arg(long, value_name = "TEXT")]
        reason: String,
    },
    /// List the registrants that owe metadata
    #[command(after_help = "Examples:\n  bookland registrant owing")]
    Owing,
    /// Ask registrants for the metadata that they owe
    #[command(after_help = "Examples:\n  bookland registrant remind 12 15")]
    Remind {
        /// The registrants' ids
        #[arg(required_unless_present = "all", value_name = "ID")]
        ids: Vec<RegistrantId>,
        /// Everyone who owes
        #[arg(long, conflicts_with = "ids")]
        all: bool,
    },
    /// Merge a registrant that was entered twice into its other entry; this cannot be undone
    #[command(after_help = "Examples:\n  bookland registrant merge 15 --into 12 --dry-run")]
    Merge {
        /// The entry that goes
        id: RegistrantId,
        /// The entry that stays
        #[arg(long, value_name = "ID")]
        into: RegistrantId,
        /// Only say what would pass
        #[arg(long)]
        dry_run: bool,
    },
    /// Write all that is held about a registrant
    #[command(after_help = "Examples:\n  bookland registrant export 12 -o harbour.zip")]
    Export {
        /// The registrant's id
        id: RegistrantId,
        /// JSON, or a zip file with the documents beside it if the name ends in .zip
        #[arg(short, long, value_name = "OUT")]
        output: PathBuf,
    },
    /// Remove a registrant's contact details, accounts and documents everywhere
    #[command(
        after_help = "Examples:\n  bookland registrant erase 12 --reason \"Asked by letter\""
    )]
    Erase {
        /// The registrant's id
        id: RegistrantId,
        #[command(flatten)]
        erasing: Erasing,
    },
}

#[derive(clap::Args)]
#[command(next_help_heading = "The registrant")]
pub struct Flags {
    /// publisher, self-publisher or intermediary
    #[arg(long)]
    kind: Option<RegistrantKind>,
    /// Where it is based, if not in the agency's country
    #[arg(long, value_name = "CC")]
    country: Option<Country>,
    /// Where notices go
    #[arg(long, value_name = "ADDRESS")]
    email: Option<String>,
    /// The contact person
    #[arg(long, value_name = "NAME")]
    contact: Option<String>,
    /// The contact's telephone number
    #[arg(long, value_name = "NUMBER")]
    phone: Option<String>,
    /// A further contact: a name, then an email address in angle brackets; may be repeated
    #[arg(long, value_name = "CONTACT")]
    other_contact: Vec<String>,
    /// A line of the address; may be repeated
    #[arg(long, value_name = "LINE")]
    street: Vec<String>,
    /// The postal code
    #[arg(long, value_name = "CODE")]
    postcode: Option<String>,
    /// The town
    #[arg(long, value_name = "NAME")]
    city: Option<String>,
    /// The state or province
    #[arg(long, value_name = "NAME")]
    region: Option<String>,
    /// Its home page
    #[arg(long, value_name = "URL")]
    website: Option<String>,
    /// One of its imprints; repeat it for each
    #[arg(long, value_name = "NAME")]
    imprint: Vec<String>,
    /// A name that it had before; repeat it for each
    #[arg(long, value_name = "NAME")]
    former_name: Vec<String>,
    /// Its International Standard Name Identifier
    #[arg(long)]
    isni: Option<OrBlank<Isni>>,
    /// Its Standard Address Number
    #[arg(long)]
    san: Option<OrBlank<San>>,
    /// Its Global Location Number
    #[arg(long)]
    gln: Option<OrBlank<Gtin>>,
    /// Its number in a register of companies or taxpayers
    #[arg(long, value_name = "ID")]
    business_id: Option<String>,
    /// The language of its notices and invoices, such as es or fi
    #[arg(long, value_name = "TAG")]
    notices_in: Option<OrBlank<Locale>>,
}

/// A value, or `""` for none.
#[derive(Clone)]
pub struct OrBlank<T>(pub Option<T>);

impl<T: std::str::FromStr> std::str::FromStr for OrBlank<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Self, T::Err> {
        (!text.trim().is_empty()).then(|| text.parse()).transpose().map(Self)
    }
}

impl Flags {
    /// `details`, with what the flags say in place of what they said.
    pub fn over(self, details: Details) -> Details {
        let either = |new: Vec<String>, old| if new.is_empty() { old } else { new };
        let mut contacts = details.contacts;
        if contacts.is_empty() {
            contacts.push(Contact::default());
        }
        let first = &mut contacts[0];
        first.name = self.contact.or(first.name.take());
        first.email = self.email.or(first.email.take());
        first.phone = self.phone.or(first.phone.take());
        if !self.other_contact.is_empty() {
            contacts.truncate(1);
            contacts.extend(self.other_contact.iter().map(|text| contact(text)));
        }
        let mut address = details.address;
        address.street = either(self.street, address.street);
        address.postcode = self.postcode.or(address.postcode);
        address.city = self.city.or(address.city);
        address.region = self.region.or(address.region);
        Details {
            kind: self.kind.unwrap_or(details.kind),
            country: self.country.or(details.country),
            former_names: either(self.former_name, details.former_names),
            imprints: either(self.imprint, details.imprints),
            contacts,
            address,
            website: self.website.or(details.website),
            isni: self.isni.map_or(details.isni, |new| new.0),
            san: self.san.map_or(details.san, |new| new.0),
            gln: self.gln.map_or(details.gln, |new| new.0),
            business_id: self.business_id.or(details.business_id),
            language: self.notices_in.map_or(details.language, |new| new.0),
            ..details
        }
    }
}

fn contact(text: &str) -> Contact {
    let bare = if text.contains('@') { ("", text) } else { (text, "") };
    let (name, email) = text.trim_end().trim_end_matches('>').split_once('<').unwrap_or(bare);
    Contact { name: Some(name.to_owned()), email: Some(email.to_owned()), ..Contact::default() }
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let (registry, actor) = (context.open_registry()?, Actor::operator());
        let registrant = match self {
            Self::Add { name, distinct, flags } => {
                let details = flags.over(Details::named(name));
                let alike = registry.likely_duplicates(&actor, &details)?;
                for duplicate in alike.iter().filter(|it| distinct || !it.is_strong()) {
                    tell(&format!("warning: it resembles {}", duplicate_line(duplicate)));
                }
                registry.add_registrant(&actor, &details, distinct)?
            }
            Self::Edit { id, name, flags } => {
                let before = registry.registrant(&actor, id)?;
                let name = name.unwrap_or_else(|| before.details.name.clone());
                let details = flags.over(Details { name, ..before.details });
                registry.edit_registrant(&actor, id, &details, Some(before.version))?
            }
            Self::Status { id, status, reason } => {
                registry.set_registrant_status(&actor, id, status, &reason)?
            }
            Self::List { query, status } => {
                let filter = RegistrantFilter { query, status };
                return paged(
                    context,
                    all_pages(|it| registry.registrants(&actor, &filter, it)),
                    line,
                );
            }
            Self::Show { id } => {
                let (registrant, mut sheet) = (registry.registrant(&actor, id)?, Sheet::default());
                describe(
                    sheet.line("id", id).line("status", registrant.status),
                    &registrant.details,
                );
                let blocks = all_pages(|paging| registry.blocks(&actor, Some(id), paging));
                let blocks = blocks.map(|block| Ok(holding_line(registry.ranges(), &block?)));
                sheet.lines("blocks", blocks.collect::<anyhow::Result<Vec<_>>>()?);
                let buyers = registry.successors(&actor, id)?.into_iter();
                sheet.lines(
                    "taken over by",
                    buyers.map(|it| {
                        format!(
                            "{} (registrant {}) on {}  {}",
                            it.name,
                            it.id,
                            day(it.at),
                            it.prefixes.join(", ")
                        )
                    }),
                );
                return sheet
                    .lines("merged into", registrant.merged_into)
                    .print(context, &registrant);
            }
            Self::Owing => {
                let debtors = all_pages(|paging| registry.metadata_owed(&actor, paging));
                return paged(context, debtors, debt_line);
            }
            Self::Remind { mut ids, all } => {
                if all {
                    let debtors = all_pages(|paging| registry.metadata_owed(&actor, paging));
                    ids = debtors.map(|it| Ok(it?.id)).collect::<anyhow::Result<_>>()?;
                }
                let mut any_unreached = false;
                let reminded = ids.into_iter().map(|id| registry.remind(&actor, id));
                let reminded = reminded
                    .inspect(|it| any_unreached |= it.as_ref().is_ok_and(|it| !it.has_email));
                let outcome = each_by_itself(context, reminded, |it| match it.unreachable() {
                    Some(cause) => format!("{}  {cause}", it.id),
                    None => format!("{}  {} is reminded", it.id, it.name),
                })?;
                return Ok(Outcome::from_problems(any_unreached || outcome == Outcome::Findings));
            }
            Self::Merge { id, into, dry_run } => {
                if !dry_run && io::stdin().is_terminal() && io::stderr().is_terminal() {
                    tell(&merge_line(&registry.merge_registrant(&actor, id, into, true)?, true));
                    if !output::confirm("This cannot be undone. Merge them?")? {
                        return Err(refused("nothing was merged"));
                    }
                }
                return list(
                    context,
                    [registry.merge_registrant(&actor, id, into, dry_run)?],
                    |it| merge_line(it, dry_run),
                );
            }
            Self::Export { id, output: path } => {
                let packing =
                    if output::has_extension(&path, "zip") { Packing::Zip } else { Packing::Json };
                output::write_private(&path, |out| {
                    Ok(registry.export_registrant(&actor, id, packing, out)?)
                })?;
                return super::report::written(&path, 1, "registrant");
            }
            Self::Erase { id, erasing } => {
                return erasing.run(context, |reason, confirmed| {
                    registry.erase_registrant(&actor, id, reason, confirmed)
                });
            }
        };
        list(context, [registrant], line)
    }
}

fn debt_line(it: &Debtor) -> String {
    let reminded = it.reminded_at.map(|at| format!("; reminded on {}", day(at)));
    let remarks: String = reminded
        .into_iter()
        .chain((!it.has_email).then(|| "; no email address".to_owned()))
        .collect();
    format!(
        "{}  {}: {} unreported, {} incomplete, {} silent blocks{remarks}",
        it.id, it.name, it.unreported, it.incomplete, it.silent_blocks
    )
}

fn merge_line(it: &Merged, is_dry_run: bool) -> String {
    format!(
        "{} ({}) {} merged into {} ({}), with {}, {}, {} and {}",
        it.from_name,
        it.from,
        if is_dry_run { "would be" } else { "is" },
        it.into_name,
        it.into,
        counted(it.prefixes.len(), "block"),
        counted(it.numbers, "number"),
        counted(it.applications, "application"),
        counted(it.accounts, "account")
    )
}

fn line(registrant: &Registrant) -> String {
    let Registrant { id, status, details, .. } = registrant;
    let city = details.address.city.iter().map(|city| format!(", {city}"));
    let status = (*status != RegistrantStatus::Active).then(|| format!("  [{status}]"));
    format!("{id}  {}{}", details.name, city.chain(status).collect::<String>())
}

pub fn duplicate_line(duplicate: &Duplicate) -> String {
    let likeness: Vec<_> =
        duplicate.likeness.iter().map(|it| it.as_str().replace('-', " ")).collect();
    let Registrant { id, details, .. } = &duplicate.registrant;
    format!("{} (registrant {id}): {}", details.name, likeness.join(", "))
}

pub fn describe(sheet: &mut Sheet, details: &Details) {
    let contacts = details.contacts.iter().map(|it| {
        let parts = [&it.name, &it.role, &it.email, &it.phone].into_iter().flatten();
        parts.cloned().collect::<Vec<_>>().join(", ")
    });
    sheet
        .line("name", &details.name)
        .line("kind", details.kind)
        .lines("former names", &details.former_names)
        .lines("imprints", &details.imprints)
        .lines("contacts", contacts)
        .lines("address", details.address.lines())
        .lines("country", details.country.map(Country::label))
        .lines("notices in", &details.language)
        .lines("website", &details.website)
        .lines("ISNI", details.isni.map(Isni::spaced))
        .lines("SAN", details.san.map(San::hyphenated))
        .lines("GLN", details.gln)
        .lines("business id", &details.business_id)
        .lines("reference", &details.reference);
}
