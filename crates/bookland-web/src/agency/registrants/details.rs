//! A registrant's details: as facts, as a form, and read back.

use bookland_registry::agency::{Address, Contact, Details, Duplicate, RegistrantKind};
use maud::{Markup, html};

use crate::agency::shown::{self, lines, word};
use crate::kit::ui::{blank_or, joined};
use crate::kit::{Access, Choice, Form, Result, Visit, t, ui};

const LINE_ENDS: &[char] = &['\n', '\r'];
const CONTACT_FIELDS: [&str; 5] = ["contact", "role", "email", "phone", "fax"];

pub(in crate::agency) fn facts(visit: &Visit, details: &Details) -> Markup {
    let country = details.country.map(|country| visit.label(country));
    let contacts = html! { @for contact in &details.contacts { p.contact {
        bdi { (joined([&contact.name, &contact.role].into_iter().flatten(), ", ")) }
        @if let Some(email) = &contact.email { a href={"mailto:" (email)} { (email) } }
        @if let Some(phone) = &contact.phone { span dir="ltr" { (phone) } }
        @if let Some(fax) = &contact.fax { span { (t!(visit, "party-fax")) " " (fax) } }
    } } };
    ui::facts(
        visit,
        &[
            ("party-kind", html! { (word(visit, "party", details.kind)) }),
            ("party-contacts", contacts),
            ("register-address", lines(details.address.lines().into_iter().chain(country))),
            (
                "register-website",
                html! { @if let Some(site) = &details.website { a href=(site) rel="nofollow noreferrer" { (site) } } },
            ),
            (
                "party-language",
                lines(
                    details
                        .language
                        .as_ref()
                        .and_then(|own| visit.locales([own]).into_iter().find(|it| it.0 == *own))
                        .map(|it| it.1),
                ),
            ),
            ("register-imprints", lines(&details.imprints)),
            ("register-former-names", lines(&details.former_names)),
            ("party-business-id", lines(&details.business_id)),
            ("register-isni", lines(details.isni)),
            ("register-san", lines(details.san.map(|san| san.hyphenated()))),
            ("register-gln", lines(details.gln)),
            ("party-reference", lines(&details.reference)),
        ],
    )
}

pub(in crate::agency) fn likeness(visit: &Visit, duplicate: &Duplicate) -> String {
    joined(duplicate.likeness.iter().map(|sign| word(visit, "likeness", sign)), ", ")
}

pub(in crate::agency) fn duplicates(visit: &Visit, duplicates: &[Duplicate]) -> Markup {
    let list = html! {
        h2 { (t!(visit, "duplicates")) }
        ul { @for duplicate in duplicates { li {
            a href=(shown::registrant_path(duplicate.registrant.id)) { bdi { (duplicate.registrant.details.name) } }
            ": " (likeness(visit, duplicate))
        } } }
    };
    html! { @if !duplicates.is_empty() { (ui::notice(ui::Tone::Warn, list)) } }
}

/// The first contact's fields have the names that the registry's refusals use.
fn contact_field(name: &str, index: usize) -> String {
    if index == 0 { name.to_owned() } else { format!("{name}_{index}") }
}

fn contact_fields(form: &Form, index: usize, contact: &Contact) -> Markup {
    let field = |name, label, value: &Option<String>| {
        form.text(&contact_field(name, index), label).unmarked().value(blank_or(value.as_ref()))
    };
    html! {
        div.row { (field("contact", "party-contact", &contact.name)) (field("role", "party-role", &contact.role)) }
        (form.email(&contact_field("email", index), "email").unmarked().value(blank_or(contact.email.as_ref())))
        div.row { (field("phone", "party-phone", &contact.phone)) (field("fax", "party-fax", &contact.fax)) }
    }
}

fn address_fields(form: &Form, details: &Details) -> Markup {
    let address = &details.address;
    let field = |name, label, value: &Option<String>| {
        form.text(name, label).optional().value(blank_or(value.as_ref()))
    };
    html! {
        (form.textarea("street", "party-street", 2).optional().value(address.street.join("\n")))
        div.row { (field("postcode", "party-postcode", &address.postcode)) (field("city", "party-city", &address.city)) }
        div.row {
            (field("region", "party-region", &address.region))
            (form.country("country").value(blank_or(details.country.map(|it| it.code()))))
        }
        (field("website", "register-website", &details.website))
    }
}

/// The kind decides whether an address is public, so a new registrant's is never chosen for it.
fn kind_field(visit: &Visit, form: &Form, kind: Option<RegistrantKind>) -> Markup {
    let choices = shown::choices(visit, "party", RegistrantKind::ALL);
    html! { (form.radios("kind", "party-kind", choices).value(blank_or(kind))) }
}

pub(in crate::agency) fn require_kind(visit: &Visit) -> Result<()> {
    visit
        .given("kind")
        .map(drop)
        .ok_or_else(|| visit.refuse("kind", t!(visit, "party-kind-needed")))
}

/// Details with nothing in them but the registry's own country.
pub(in crate::agency) fn blank(visit: &Visit) -> Result<Details> {
    Ok(Details { country: Some(visit.profile()?.country), ..Details::default() })
}

fn language_field(visit: &Visit, form: &Form, details: &Details) -> Markup {
    let choices = visit
        .locales(&details.language)
        .into_iter()
        .map(|(locale, name)| Choice::new(locale, name));
    let choices = shown::or_none(visit, "record-not-stated", choices.collect());
    html! { (form.select("notices_in", "party-language", choices).short().value(blank_or(details.language.as_ref()))) }
}

/// The few fields that a newcomer fills in.
pub(in crate::agency) fn applicant_fields(visit: &Visit, form: &Form, start: &Details) -> Markup {
    let contact = start.contacts.first().cloned().unwrap_or_default();
    let email = form
        .email("email", "email")
        .hint("apply-email-hint")
        .autocomplete("email")
        .value(blank_or(contact.email));
    html! {
        (kind_field(visit, form, Some(start.kind).filter(|_| !start.name.is_empty())))
        (form.text("name", "apply-name").hint("apply-name-hint").autocomplete("organization").value(&start.name))
        (form.text("contact", "party-contact").optional().autocomplete("name").value(blank_or(contact.name)))
        (if visit.can(Access::Staff) { email.optional() } else { email })
        (form.text("phone", "party-phone").optional().short().autocomplete("tel").value(blank_or(contact.phone)))
        (address_fields(form, start))
        (form.text("business_id", "party-business-id").hint("party-business-id-hint").optional().value(blank_or(start.business_id.as_ref())))
        (language_field(visit, form, start))
    }
}

/// Those fields read back. What they do not show stays as in `start`.
pub(in crate::agency) fn read_applicant(visit: &Visit, start: &Details) -> Result<Details> {
    let typed = require_kind(visit).and(read(visit, start));
    if visit.user.is_none() {
        visit.required::<String>("email")?;
    }
    let Details {
        name, kind, country, mut contacts, address, website, business_id, language, ..
    } = typed?;
    if let (Some(new), Some(old)) = (contacts.first_mut(), start.contacts.first()) {
        (new.role, new.fax) = (old.role.clone(), old.fax.clone());
    }
    contacts.extend(start.contacts.iter().skip(1).cloned());
    Ok(Details {
        name,
        kind,
        country,
        contacts,
        address,
        website,
        business_id,
        language,
        ..start.clone()
    })
}

pub(super) fn fields(visit: &Visit, form: &Form, details: &Details) -> Markup {
    let (nobody, is_staff) = (Contact::default(), visit.can(Access::Staff));
    let spare = details.contacts.len().max(1);
    let short = |name, label, value: String| form.text(name, label).unmarked().value(value);
    html! {
        @if visit.is_agency() || visit.can(Access::Administrator) {
            (form.text("name", "name").value(&details.name))
        } @else {
            (form.hidden("name", &details.name))
            p { strong { (details.name) } br; small { (t!(visit, "party-name-fixed")) } }
        }
        @if is_staff { (kind_field(visit, form, Some(details.kind).filter(|_| !details.name.is_empty()))) }
        h2 { (t!(visit, "party-contacts")) }
        p.muted { (t!(visit, "party-contacts-hint")) }
        (contact_fields(form, 0, details.contacts.first().unwrap_or(&nobody)))
        @for (index, contact) in details.contacts.iter().enumerate().skip(1) { hr; (contact_fields(form, index, contact)) }
        (shown::fold(visit, "party-contact-add", contact(visit, spare).is_some_and(|it| it != nobody), contact_fields(form, spare, &nobody)))
        @if visit.is_agency() { (language_field(visit, form, details)) }
        h2 { (t!(visit, "register-address")) }
        (address_fields(form, details))
        (shown::fold(visit, "party-more", visit.is_post() || !details.name.is_empty(), html! {
            (form.textarea("imprints", "register-imprints", 2).hint("one-a-line").unmarked().value(details.imprints.join("\n")))
            (form.textarea("former_names", "register-former-names", 2).hint("one-a-line").unmarked().value(details.former_names.join("\n")))
            div.row {
                (short("isni", "register-isni", blank_or(details.isni)))
                (short("san", "register-san", blank_or(details.san.map(|san| san.hyphenated()))))
                (short("gln", "register-gln", blank_or(details.gln)))
            }
            (short("business_id", "party-business-id", blank_or(details.business_id.as_ref())).hint("party-business-id-hint"))
            @if is_staff { (short("reference", "party-reference", blank_or(details.reference.as_ref()))) }
        }))
    }
}

/// `None` if the form had no such contact.
fn contact(visit: &Visit, index: usize) -> Option<Contact> {
    let [name, role, email, phone, fax] =
        CONTACT_FIELDS.map(|name| visit.given(&contact_field(name, index)));
    let was_sent = index == 0 || !visit.values(&contact_field("email", index)).is_empty();
    was_sent.then_some(Contact { name, role, email, phone, fax })
}

/// The form's details. What only staff may set stays as in `start` for anyone else.
pub(in crate::agency) fn read(visit: &Visit, start: &Details) -> Result<Details> {
    let (name, kind, country) =
        (visit.required("name"), visit.optional("kind"), visit.optional("country"));
    let (isni, san, gln) = (visit.optional("isni"), visit.optional("san"), visit.optional("gln"));
    let contacts = (0..).map_while(|index| contact(visit, index));
    Ok(Details {
        name: name?,
        kind: kind?.unwrap_or(start.kind),
        country: country?,
        former_names: visit.pieces("former_names", LINE_ENDS)?,
        imprints: visit.pieces("imprints", LINE_ENDS)?,
        contacts: contacts.filter(|contact| *contact != Contact::default()).collect(),
        address: Address {
            street: visit.pieces("street", LINE_ENDS)?,
            postcode: visit.given("postcode"),
            city: visit.given("city"),
            region: visit.given("region"),
        },
        website: visit.given("website"),
        isni: isni?,
        san: san?,
        gln: gln?,
        business_id: visit.given("business_id"),
        language: if visit.values("notices_in").is_empty() {
            start.language.clone()
        } else {
            visit.optional("notices_in")?
        },
        reference: if visit.can(Access::Staff) {
            visit.given("reference")
        } else {
            start.reference.clone()
        },
    })
}
