//! Telling whether a product is one more form of a title.

use std::collections::BTreeSet;

use super::compare::compare_products;
use crate::{Contributor, EditionType, Product, Record, RelationKind, Role, Title, fold};

/// Words by which a title says that it comes out every year.
const YEARLY: &str = "yearbook annual almanac directory calendar jahrbuch almanach kalender \
    jahresbericht annuaire anuario annuario jaarboek vuosikirja vuosikertomus kalenteri arsbok \
    arbok arbog aastaraamat rocznik rocenka evkonyv ежегодник";

impl Title {
    /// This title with what only `other` says: its blank fields filled, and the people in roles of
    /// which it names nobody.
    #[must_use]
    pub fn completed_by(&self, other: &Self) -> Self {
        let mut record = Record::from(self.clone());
        record.fill_from(&other.clone().into());
        let own = &record.title.contributors;
        let (roles, names): (BTreeSet<_>, BTreeSet<_>) =
            own.iter().map(|it| (it.role, &it.name)).unzip();
        let is_unsaid = |it: &&Contributor| !roles.contains(&it.role) && !names.contains(&it.name);
        let unsaid: Vec<_> = other.contributors.iter().filter(is_unsaid).cloned().collect();
        record.title.contributors.extend(unsaid);
        record.title
    }

    /// This title with what `other` says for the trade, such as its blurb and its people's biographies.
    #[must_use]
    pub fn with_trade_of(&self, other: &Self) -> Self {
        let (mut record, other) = (Record::from(self.clone()), Record::from(other.clone()));
        let said = Self::FIELDS.iter().filter(|it| it.is_for_the_trade() && !it.is_blank(&other));
        said.for_each(|field| field.copy(&mut record, &other));
        for own in &mut record.title.contributors {
            if let Some(same) = other.title.contributors.iter().find(|it| it.name == own.name) {
                own.take_particulars(same);
            }
        }
        record.title
    }

    /// All that two descriptions say, unless they contradict each other. Where they differ only
    /// in what is for the trade, such as the blurb, this one's stands.
    pub fn united_with(&self, other: &Self) -> Option<Self> {
        if self == other {
            return Some(self.clone());
        }
        let by_role = |title: Self| {
            let mut title = Record::from(title).without_trade().title;
            title.contributors.sort_by_key(|contributor| contributor.role);
            title
        };
        let united = self.completed_by(other);
        (by_role(united.clone()) == by_role(other.completed_by(self))).then_some(united)
    }

    /// Whether the two have the same title, subtitle, volume, edition and authors, to the letter,
    /// and neither may be a translation of the other.
    pub fn is_named_like(&self, other: &Self) -> bool {
        fn names(title: &Title) -> impl Iterator<Item = &String> {
            title.authors().filter(|it| !it.role.is_performer()).map(|author| &author.name)
        }
        (&self.title, &self.subtitle, &self.volume)
            == (&other.title, &other.subtitle, &other.volume)
            && self.edition.statement == other.edition.statement
            && self.is_edition_like(other)
            && names(self).eq(names(other))
            && !self.may_translate(other)
    }

    /// Whether only one of the two is a translation, and their languages do not rule that out.
    fn may_translate(&self, other: &Self) -> bool {
        let is_translated = |title: &Self| {
            !title.original_languages.is_empty()
                || title.contributors.iter().any(|it| it.role == Role::TRANSLATOR)
        };
        is_translated(self) != is_translated(other)
            && (self.languages.is_empty() != other.languages.is_empty())
    }

    /// Whether they are the same volume and edition. A blank there is a statement too: a set has no
    /// volume, and a first edition no number.
    pub fn is_edition_like(&self, other: &Self) -> bool {
        let gist = |title: &Self| {
            let types = title.edition.types.iter().copied();
            let types = types.filter(|kind| *kind != EditionType::UNABRIDGED);
            (title.edition.number.unwrap_or(1), types.collect::<BTreeSet<_>>())
        };
        self.volume == other.volume && gist(self) == gist(other)
    }

    fn says_it_is_yearly(&self) -> bool {
        let words = fold(&self.full_title());
        words.contains("year book")
            || words.split(' ').any(|word| YEARLY.split(' ').any(|it| word.ends_with(it)))
    }

    /// Whether `product` can be one more form of this title, which has `forms` already, where only
    /// their names say that they belong together.
    pub fn has_room_for(&self, product: &Product, forms: &[&Product]) -> bool {
        let years: BTreeSet<_> = forms.iter().filter_map(|form| form.year()).collect();
        let years_from = |form: &Product| Some(form.year()?.abs_diff(product.year()?));
        let is_of_another_year =
            product.year().is_some_and(|year| !years.is_empty() && !years.contains(&year));
        if is_of_another_year && self.says_it_is_yearly() {
            return false;
        }
        let has_author =
            self.contributors.iter().any(|it| it.role == Role::AUTHOR && !it.corporate);
        let alike = forms.iter().filter(|form| {
            (form.named_form(), &form.description) == (product.named_form(), &product.description)
        });
        let has_skipped_a_year =
            years.iter().any(|year| alike.clone().all(|form| form.year() != Some(*year)));
        alike.clone().all(|form| match years_from(form) {
            // A yearbook has each form every year, and seldom an author. A reissue takes longer.
            Some(gap @ 1..) => {
                has_author && !self.says_it_is_yearly() && (gap > 1 || has_skipped_a_year)
            }
            // One product has one number, so its double is on something else.
            _ => product.form.is_none() || product.differs_from(form),
        })
    }
}

impl Product {
    /// The year of publication.
    pub fn year(&self) -> Option<i16> {
        self.date.map(|date| date.year())
    }

    /// The numbers that it names as other forms of its title.
    pub fn named_as_forms(&self) -> impl Iterator<Item = bookland_id::Number> {
        use RelationKind as Kind;
        let kinds = [Kind::OTHER_FORMAT, Kind::BASED_ON_PRINT, Kind::DIGITAL_VERSION];
        kinds.into_iter().flat_map(|kind| self.related(kind))
    }

    fn differs_from(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|product| Record::from(product.clone()));
        compare_products(&own, &other).obstacles().next().is_some()
    }
}

impl Role {
    /// Whether it is that of someone who is heard, and so has a part only in a recording.
    pub fn is_performer(self) -> bool {
        self.code().starts_with('E')
    }
}
