//! The names of the values in the code lists. Each has a message id, so it can be translated.

use bookland_record::{
    Availability, Country, DateOrder, Field, Form, Lack, Language, Material, MusicFormat,
    PublishingStatus, Recipient, Role, Want,
};

use super::Visit;

pub(crate) trait Labelled: Copy {
    fn id(self) -> String;
    fn english(self) -> &'static str;
}

macro_rules! labelled {
    ($($type:ty: $family:literal, $word:ident, $all:expr;)*) => {
        $(impl Labelled for $type {
            fn id(self) -> String {
                format!("{}-{}", $family, self.$word())
            }

            fn english(self) -> &'static str {
                self.label()
            }
        })*

        /// Every label's id and English text.
        pub(crate) fn all() -> Vec<(String, String)> {
            let mut all = Vec::new();
            $(all.extend($all.map(|it| (it.id(), it.english().to_owned())));)*
            let id = |field: &Field| format!("field-{}", field.name.replace('_', "-"));
            all.extend(Field::all().map(|field| (id(field), field.label.to_owned())));
            all
        }
    };
}

labelled! {
    Form: "form", word, Form::all();
    Material: "material", word, Material::ALL.iter();
    MusicFormat: "music", word, MusicFormat::ALL.iter();
    PublishingStatus: "publishing", word, PublishingStatus::NAMED.iter();
    Role: "contributor", word, Role::NAMED.iter();
    Lack: "lack", word, Lack::ALL.iter();
    Availability: "availability", word, Availability::NAMED.iter();
    Recipient: "recipient", word, Recipient::ALL.iter();
    Want: "want", word, Want::ALL.iter();
    DateOrder: "date-order", word, DateOrder::ALL.iter();
    Country: "country", code, Country::all();
    Language: "language", code, Language::all();
}

impl Visit {
    pub(crate) fn label(&self, value: impl Labelled) -> String {
        self.words_or(&value.id(), value.english())
    }

    /// Several labels, with commas between.
    pub(crate) fn labels(&self, values: &[impl Labelled]) -> String {
        super::ui::joined(values.iter().map(|value| self.label(*value)), ", ")
    }
}
