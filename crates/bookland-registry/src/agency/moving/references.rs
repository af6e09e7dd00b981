//! A reference that is new, for a name that is known without one: the same registrant, or another?

use std::collections::BTreeMap;

use bookland_record::fold;

use super::filling::agree;
use super::reconcile::By;
use super::{Mover, prefixes};
use crate::agency::sheets::{Column, Line};
use crate::agency::{Details, Registrant};
use crate::message::message;
use crate::registrants::particulars;
use crate::{RegistrantId, Result, blocks};

/// How well the rows of a reference fit a registrant of their name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// Nothing is against it.
    Possible,
    /// They have its block, identifier or email address.
    Shown,
    Refuted,
}

impl Mover<'_, '_> {
    /// Gives each registrant of this name that has no reference the one that the files have for
    /// it. All the name's rows are weighed together, so that their order decides nothing.
    pub(super) fn match_references(&mut self, name: &str) -> Result<()> {
        let name = fold(name);
        let Some(lines) = self.roll.referenced.remove(&name) else { return Ok(()) };
        let mut fits: BTreeMap<(String, RegistrantId), Fit> = BTreeMap::new();
        for id in self.roll.by_name.get(&name).cloned().unwrap_or_default() {
            let known = particulars::load_as_stated(self.tx, id)?;
            for line in lines.iter().filter(|_| known.details.reference.is_none()) {
                if let Some((reference, fit)) = self.fit(line, &known)? {
                    let so_far = fits.entry((reference, id)).or_insert(fit);
                    *so_far = fit.max(*so_far);
                }
            }
        }
        for wanted in [Fit::Shown, Fit::Possible] {
            let pairs: Vec<_> =
                fits.iter().filter(|(_, fit)| **fit == wanted).map(|it| it.0.clone()).collect();
            for (reference, id) in &pairs {
                let is_rival =
                    |(other, of): &(String, RegistrantId)| other == reference || of == id;
                if pairs.iter().filter(|pair| is_rival(pair)).nth(1).is_some() {
                    self.roll.doubtful.insert(reference.clone(), *id);
                } else {
                    self.give_reference(&lines, *id, reference, wanted)?;
                }
                fits.retain(|pair, _| !is_rival(pair));
            }
        }
        Ok(())
    }

    fn give_reference(
        &mut self,
        lines: &[&Line],
        id: RegistrantId,
        reference: &str,
        fit: Fit,
    ) -> Result<()> {
        let before = particulars::load_as_stated(self.tx, id)?;
        if fit == Fit::Possible && !self.tally.registrants.is_added(id) {
            let warning = message!(
                "reference-by-name",
                "“{reference}” becomes the reference of registrant {id}, {name}, by the name \
                 alone; if this is another, give an address or business id that shows it",
                reference = reference,
                id = id,
                name = before.details.name
            );
            let line = lines.iter().find(|it| it.get(Column::Reference) == Some(reference));
            let line = line.or(lines.first());
            self.report.warnings.extend(line.map(|it| it.remark(Some(Column::Reference), warning)));
        }
        let reference = Some(reference.to_owned());
        self.revise(&before, Details { reference, ..before.details.clone() })
    }

    /// `None` for a row whose reference is taken, or that cannot be read.
    fn fit(&mut self, line: &Line, known: &Registrant) -> Result<Option<(String, Fit)>> {
        // The row's remarks are made when its own turn comes.
        let (kept, remarks) = (&known.details, self.report.warnings.len());
        let stated = self.details(line, &kept.name);
        self.report.warnings.truncate(remarks);
        let stated = match stated {
            Ok(stated) => stated,
            Err(error) => return line.fault(error).map(|_| None),
        };
        let reference = stated.reference.clone();
        let Some(reference) = reference.filter(|it| !self.roll.by_reference.contains_key(it))
        else {
            return Ok(None);
        };
        let mut has_block = false;
        let listed = prefixes::read(line, self.group, self.tx.ranges(), &mut Vec::new());
        for block in listed.unwrap_or_default() {
            let held = blocks::overlapping(self.tx, block)?;
            has_block |=
                held.is_some_and(|it| it.block == block && it.registrant == Some(known.id));
        }
        let shares_a_sign = agree(&kept.business_id, &stated.business_id)
            || agree(&kept.isni, &stated.isni)
            || agree(&kept.san, &stated.san)
            || agree(&kept.gln, &stated.gln)
            || agree(&kept.email(), &stated.email());
        let by = if has_block { By::Reference } else { By::Name };
        let fit = match by.against_stored(kept, &stated) {
            Some(_) => Fit::Refuted,
            None if has_block || shares_a_sign => Fit::Shown,
            None => Fit::Possible,
        };
        Ok(Some((reference, fit)))
    }
}
