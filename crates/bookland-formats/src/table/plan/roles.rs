//! Each column's role among the others. Only those with the best claim give the book's own number.

use bookland_id::Kind;
use bookland_record::Form;

use super::lexicon::Claim;
use super::twins::Pair;
use super::{Column, Cue, Field, Label, Meaning, Reading, Reason, Role};

/// How good a column's claim to the book's own number is, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// Some identifiers stand among its other values, or all of them may be another system's.
    Among,
    /// Only its values speak for it.
    Content,
    /// `Barcode`, with values that agree.
    Hinted,
    /// `ISBN (US)`, which may be another edition's.
    Doubtful,
    Headed,
}

/// Settles the columns from `first` on.
pub(super) fn settle(columns: &mut [Column], first: usize, pairs: &[Pair]) {
    let strongest = |is_rival: &dyn Fn(&Column) -> bool| {
        let own = columns.iter().filter(|it| it.is_own_number() && is_rival(it));
        own.rev().max_by_key(|it| it.standing).cloned()
    };
    let is_of_books = |it: &Column| it.kind != Some(Kind::Issn);
    let book = strongest(&is_of_books);
    // Shops keep their own codes under EAN, so that does not outrank a heading that says ISBN.
    let named = strongest(&|it| is_of_books(it) && it.sense.label != Some(Label::Gtin));
    let serial = strongest(&|it| !is_of_books(it));
    let has_series =
        columns.iter().any(|it| it.meaning.is_some_and(|it| it.field == Field::Series));

    for index in first..columns.len() {
        let twins = || pairs.iter().filter_map(|pair| pair.other(index)).map(|at| &columns[at]);
        let column = &columns[index];
        let best = match column.standing {
            _ if !is_of_books(column) => &serial,
            Standing::Doubtful => &named,
            _ => &book,
        };
        let better = best.as_ref().filter(|best| best.standing > column.standing);
        let twin = better
            .and_then(|best| twins().find(|it| it.is_own_number() && it.standing == best.standing));
        let (twin, is_vouched) = (twin.cloned(), twins().any(|twin| twin.is_known));

        let column = &mut columns[index];
        column.is_known |= is_vouched;
        // Beside a column headed ISBN, one headed `Item code` repeats it for another system.
        column.keeps_form |= named.as_ref().is_some_and(|it| it.sense.claim == Claim::Plain)
            && !column.is_known_by_name()
            && column.heading().words().next().is_some();
        if column.role == Role::Own && column.is_of_products() && column.reason != Reason::Asked {
            // An export has a serial's own number under ISBN, whatever other columns it has.
            let may_be_of_series = has_series && column.sense.kind() != Some(Kind::Isbn);
            if column.kind == Some(Kind::Issn) && (book.is_some() || may_be_of_series) {
                (column.role, column.reason) = (Role::Related, Reason::Series);
            } else if let Some(twin) = &twin {
                column.reason = Reason::Twin(twin.name.clone());
                // A copy for another system has that system's codes where the book has no number.
                if column.standing != Standing::Hinted {
                    column.standing = Standing::Among;
                }
            } else if let Some(better) = better {
                give_way(column, better);
            }
        }
        take_meaning(column, twin.as_ref());
    }
}

fn give_way(column: &mut Column, better: &Column) {
    let profile = &column.profile;
    let may_be_keys = !column.is_known && profile.unmistakable * 2 <= profile.cells;
    if may_be_keys && (column.sense.is_key || profile.restored * 2 > profile.cells) {
        (column.role, column.reading, column.kind) = (Role::Other, Reading::Unread, None);
        column.reason = Reason::RecordNumbers(better.name.clone());
    } else {
        column.role = Role::Related;
        if column.reading == Reading::Whole {
            column.reason = Reason::Outranked(better.name.clone());
        }
    }
}

/// Makes what the column gives a catalogue agree with its role.
fn take_meaning(column: &mut Column, twin: Option<&Column>) {
    let headed = column.meaning;
    if column.is_own_number() {
        let is_serials = |it: &Meaning| it.field == Field::SeriesIssn;
        let of_serial = headed.filter(is_serials).map(|it| {
            let form =
                it.form.map(|it| if it.product_form().is_ebook() { Form::ONLINE } else { it });
            Meaning { field: Field::Number, form, ..it }
        });
        // Like an EAN, it may have a shop's codes in some rows.
        let of_twin = twin.and_then(|it| it.meaning).map(|it| Meaning { field: Field::Ean, ..it });
        let own = of_twin.or(of_serial).or(headed.filter(|it| it.is_number()));
        column.meaning = own.or(Some(Field::Number.into()));
        return;
    }
    let is_cancelled = column.role == Role::Cancelled;
    column.meaning = headed.filter(|it| !it.is_number() && !is_cancelled);
    let is_field = column.meaning.is_some() || column.sense.term.is_some();
    let is_mention = column.reading == Reading::Unmistakable && column.sense.role == Role::Own;
    if column.role != Role::Nothing && !(is_field && is_mention) {
        return;
    }
    let is_other = column.sense.claim == Claim::OtherNumber
        && (column.profile.numbers > 0 || column.heading().has(Cue::OtherSystem));
    column.role = match () {
        () if is_other && column.meaning.is_none() => Role::Other,
        () if is_field => Role::Field,
        () => Role::Nothing,
    };
    column.reason = match (column.role, &column.reason) {
        (Role::Nothing, Reason::Heading) => Reason::Unknown,
        (Role::Nothing, kept) | (_, kept @ (Reason::Asked | Reason::Among)) => kept.clone(),
        _ => Reason::Heading,
    };
}

impl Column {
    fn is_known_by_name(&self) -> bool {
        self.sense.is_named() || self.reason == Reason::Asked
    }
}
