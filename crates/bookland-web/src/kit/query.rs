//! Reading a query, or a form's fields, into the type that declares them to the API.

use std::cell::Cell;
use std::fmt::{self, Display};
use std::str::FromStr;

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, Deserializer, IntoDeserializer, Visitor};
use serde::{Deserialize, forward_to_deserialize_any};

use super::{Result, Visit, t};

impl Visit {
    /// The parameters that `Q` declares. An empty one counts as not sent, and each fault is noted
    /// beside its field.
    pub(crate) fn parameters<Q: DeserializeOwned>(&self) -> Result<Q> {
        let (mut faulty, mut first) = (Vec::new(), None);
        loop {
            let current = Cell::new("");
            let read =
                Q::deserialize(Parameters { visit: self, faulty: &faulty, current: &current });
            let (name, text) = match read {
                Ok(parameters) => return first.map_or(Ok(parameters), Err),
                Err(Fault::Missing(name)) => {
                    let missing = || self.refuse(name, t!(self, "field-required"));
                    return Err(first.unwrap_or_else(missing));
                }
                Err(Fault::Wrong(text)) => (current.get(), text),
            };
            let failure = self.refuse(name, text);
            if faulty.contains(&name) {
                return Err(failure);
            }
            first.get_or_insert(failure);
            faulty.push(name);
        }
    }
}

/// For `deserialize_with`, where a type has `FromStr` alone.
fn parsed<'de, D, T>(from: D) -> std::result::Result<T, D::Error>
where
    D: Deserializer<'de>,
    T: FromStr<Err: Display>,
{
    String::deserialize(from)?.parse().map_err(de::Error::custom)
}

/// Likewise for a parameter that may be left out.
pub(crate) fn some_parsed<'de, D, T>(from: D) -> std::result::Result<Option<T>, D::Error>
where
    D: Deserializer<'de>,
    T: FromStr<Err: Display>,
{
    parsed(from).map(Some)
}

#[derive(Debug)]
enum Fault {
    Missing(&'static str),
    Wrong(String),
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing(name) => write!(f, "{name} is missing"),
            Self::Wrong(text) => f.write_str(text),
        }
    }
}

impl std::error::Error for Fault {}

impl de::Error for Fault {
    fn custom<T: Display>(text: T) -> Self {
        Self::Wrong(text.to_string())
    }

    fn missing_field(name: &'static str) -> Self {
        Self::Missing(name)
    }
}

type Read<'de, V> = std::result::Result<<V as Visitor<'de>>::Value, Fault>;

struct Parameters<'a> {
    visit: &'a Visit,
    /// Those that are passed over, so that the faults of the others are found too.
    faulty: &'a [&'static str],
    current: &'a Cell<&'static str>,
}

impl<'de> Deserializer<'de> for Parameters<'_> {
    type Error = Fault;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Read<'de, V> {
        let Self { visit, faulty, current } = self;
        let is_sent = |name| visit.values(name).iter().any(|value| !value.trim().is_empty());
        let sent = names.iter().filter(|name| is_sent(name) && !faulty.contains(name));
        let sent = sent.map(|&name| {
            current.set(name);
            (name, Parameter { visit, name })
        });
        visitor.visit_map(MapDeserializer::new(sent))
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Read<'de, V> {
        Err(de::Error::custom("only a struct can declare parameters"))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

struct Parameter<'a> {
    visit: &'a Visit,
    name: &'static str,
}

impl<'de> IntoDeserializer<'de, Fault> for Parameter<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Parameter<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        visitor.visit_str(self.visit.value(self.name))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        visitor.visit_some(self)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        visitor.visit_bool(self.visit.flag(self.name))
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        let wrong = |_| Fault::Wrong(t!(self.visit, "field-whole-number"));
        visitor.visit_u32(self.visit.value(self.name).parse().map_err(wrong)?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        let text = self.visit.value(self.name).trim_end_matches('%').trim().replace(',', ".");
        visitor.visit_f64(text.parse().map_err(|_| Fault::Wrong(t!(self.visit, "field-figure")))?)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<'de, V> {
        let values = self.visit.values(self.name).into_iter().map(str::trim);
        visitor.visit_seq(SeqDeserializer::new(values.filter(|value| !value.is_empty())))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        words: &'static [&'static str],
        visitor: V,
    ) -> Read<'de, V> {
        let given = self.visit.value(self.name);
        match words.iter().find(|word| word.eq_ignore_ascii_case(given)) {
            Some(word) => visitor.visit_enum(word.into_deserializer()),
            None => Err(Fault::Wrong(t!(self.visit, "api-one-of", words = words.join(", ")))),
        }
    }

    forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u64 f32 char str string bytes byte_buf unit unit_struct
        newtype_struct tuple tuple_struct map struct identifier ignored_any
    }
}
