//! How one column is read, by its own heading and cells.

use bookland_id::Kind;

use super::lexicon::{Claim, Sense};
use super::profile::Profile;
use super::roles::Standing;
use super::{Column, Cue, Label, Reading, Reason, Role, Wishes};
use crate::table::Sheet;

/// Fewer odd values than this are slips, each of which is worth a finding.
const FEWEST_ODD_CELLS: usize = 3;

/// The column as it would be with no other beside it. `is_asked` if the user named it.
pub(super) fn column(
    sheet: &Sheet<'_>,
    index: usize,
    is_asked: bool,
    wishes: &Wishes<'_>,
) -> Column {
    let mut sense = Sense::of(&sheet.headings()[index]);
    let mapped = wishes.meanings.iter().rfind(|(at, _)| *at == index).map(|(_, meaning)| *meaning);
    let is_asked = is_asked || mapped.flatten().is_some_and(|meaning| meaning.is_number());
    if let Some(meaning) = mapped {
        (sense.meaning, sense.role) = (meaning, Role::Own);
    }
    let profile = Profile::of(sheet, index, wishes.diagnoser(sense.kind()).in_table(true));
    let is_alone = sheet.headings().len() == 1;
    let is_bare_list = is_alone && !sheet.has_header() && profile.numbers * 2 >= profile.cells;
    let (reading, mut reason) = match () {
        () if is_asked => (Reading::Whole, Reason::Asked),
        () if mapped.is_some() => (Reading::Unread, Reason::Asked),
        () if !wishes.columns.is_empty() => (Reading::Unread, Reason::NotAsked),
        () if !is_alone && !wishes.wants(sense.kind()) => (Reading::Unread, Reason::NotAsked),
        // A bare list is taken for what it was given as, even if nothing in it passes.
        () if is_bare_list => (Reading::Whole, Reason::List),
        () => by_evidence(&sense, &profile, is_alone, wishes.kind.is_some()),
    };
    let is_whole = matches!(reading, Reading::Whole | Reading::Attempts);
    if sense.role != Role::Own && matches!(reason, Reason::Values { .. }) {
        reason = Reason::HeadingAndValues;
    }

    // A heading such as `print_identifier` allows for several kinds, whatever the first rows hold.
    let shown = profile.kind().filter(|_| !sense.is_named() && is_whole && !is_alone);
    let shown = if profile.holds_stripped_isbns() { Some(Kind::Isbn) } else { shown };
    let mut expected = wishes.kind.or(sense.kind()).or(shown);
    if let Some(other) = other_kind(&sense, &profile).filter(|_| reason == Reason::Heading)
        && wishes.kind.is_none()
    {
        (expected, reason) = (Some(other), Reason::SomethingElse);
    }
    let is_known = is_asked
        || wishes.kind.is_some()
        || (sense.is_named() && sense.allows_isbns())
        || (profile.unmistakable > 0 && sense.allows_isbns());
    let standing = match sense.claim {
        _ if !is_whole || (!is_known && profile.restored == profile.identified) => Standing::Among,
        _ if is_asked => Standing::Headed,
        _ if sense.heading.has(Cue::Set) => Standing::Content,
        Claim::Qualified if sense.meaning.is_some_and(|it| it.is_doubtful) => Standing::Doubtful,
        Claim::Plain | Claim::Qualified => Standing::Headed,
        Claim::Hinted => Standing::Hinted,
        _ if is_alone || profile.identified * 2 > profile.cells => Standing::Content,
        _ => Standing::Among,
    };
    if standing == Standing::Doubtful && sense.role == Role::Own && reason == Reason::Heading {
        reason = Reason::UnknownWord;
    }
    // With nothing but check digits to speak for them, they may be record numbers.
    let is_unsure = !is_known && sense.claim == Claim::None && sheet.has_header() && !is_alone;
    let is_asin = sense.label == Some(Label::Asin);
    let is_read = is_whole || reading == Reading::Unmistakable;
    Column {
        index,
        name: sheet.column_name(index),
        role: if is_read { sense.role } else { Role::Nothing },
        kind: expected.or(profile.kind()).filter(|_| is_read),
        reason,
        reading,
        width: sense.width,
        keeps_form: (sense.is_key || is_asin || is_unsure || !is_whole) && !is_asked,
        meaning: sense.meaning,
        expected,
        is_known,
        standing,
        sense,
        profile,
    }
}

fn by_evidence(
    sense: &Sense,
    profile: &Profile,
    is_alone: bool,
    is_kind_given: bool,
) -> (Reading, Reason) {
    let &Profile { cells, attempts, numbers, passes, unmistakable, identified, restored, .. } =
        profile;
    let has_letters = matches!(sense.kind(), Some(Kind::Doi | Kind::Isan | Kind::Istc));
    let is_by_values = || {
        profile.passes_beyond_chance()
            || (unmistakable > 0 && passes * 2 >= cells && identified * 2 >= numbers)
            || (is_kind_given && identified >= 4 && identified * 5 >= cells * 4)
    };
    let by_values = Reason::Values { identifiers: passes.max(identified), of: cells };
    let whole = match sense.claim {
        Claim::Never => return (Reading::Unread, Reason::PieceOrLink),
        Claim::OtherNumber if unmistakable * 2 <= cells => {
            return (Reading::Unread, Reason::Heading);
        }
        Claim::OtherNumber => Some(by_values),
        Claim::Plain if cells - attempts >= FEWEST_ODD_CELLS && attempts * 5 <= cells => {
            return (Reading::Attempts, Reason::SomethingElse);
        }
        Claim::Plain => Some(Reason::Heading),
        Claim::Qualified => {
            (cells == 0 || numbers * 10 >= cells || (has_letters && identified > 0))
                .then_some(Reason::Heading)
        }
        _ if profile.has_other_schemes => None,
        Claim::Hinted if (identified - restored) * 2 > cells => Some(Reason::HeadingAndValues),
        _ if is_alone => {
            (unmistakable > 0 || identified * 3 > cells || (is_kind_given && numbers > 0))
                .then_some(by_values)
        }
        _ => is_by_values().then_some(by_values),
    };
    match whole {
        Some(reason) => (Reading::Whole, reason),
        None if unmistakable > 0 => (Reading::Unmistakable, Reason::Among),
        None if cells == 0 => (Reading::Watched, Reason::Empty),
        None => (Reading::Unread, Reason::Unknown),
    }
}

/// The kind of nearly every cell, where the heading names one that does not include it.
fn other_kind(sense: &Sense, profile: &Profile) -> Option<Kind> {
    let (headed, found) = (sense.kind()?, profile.kind()?);
    let is_included = headed == found
        || headed == Kind::Gtin && matches!(found, Kind::Isbn | Kind::Ismn | Kind::Issn)
        || (headed, found) == (Kind::Doi, Kind::Isbn);
    let count = profile.count(found);
    (!is_included && count >= 2 * FEWEST_ODD_CELLS && count * 5 >= profile.cells * 4)
        .then_some(found)
}
