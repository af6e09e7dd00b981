//! The flags that say what a barcode carries and how it is drawn.

use std::str::FromStr;

use bookland_barcode::{Addon, Currency, Error, Frequency, Issue, Options, Preset, Price, Symbol};
use bookland_id::Ranges;
use clap::builder::{PossibleValuesParser, TypedValueParser};

/// Parses one of `all`, and lists them in the help.
pub fn one_of<T>(
    all: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Copy + Send + Sync + FromStr<Err = Error> + 'static,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|text| text.parse())
}

#[derive(clap::Args)]
#[command(next_help_heading = "Add-on")]
pub struct Content {
    /// Two or five digits to put beside the main symbol
    #[arg(long, value_name = "DIGITS", conflicts_with_all = ["price", "frequency"])]
    addon: Option<String>,

    /// A price in USD, CAD or GBP, such as 19.95USD; `none` gives 90000, and `record` takes the registry's
    #[arg(long, conflicts_with = "frequency", allow_hyphen_values = true)]
    price: Option<String>,

    /// The currency of prices that do not name one, or which of a record's prices to take
    #[arg(long, ignore_case = true, value_parser = one_of(Currency::ALL, Currency::name))]
    currency: Option<Currency>,

    /// How often the serial comes out
    #[arg(long, requires = "issue", ignore_case = true)]
    #[arg(value_parser = one_of(Frequency::ALL, Frequency::name))]
    frequency: Option<Frequency>,

    /// The serial's issue: 2026-06-15, 2026-06, 2026-summer, 2026 or a running number
    #[arg(long, value_name = "DATE", requires = "frequency")]
    issue: Option<String>,

    /// The serial's two variant digits [default: 00, or a daily's weekday]
    #[arg(long, value_name = "DIGITS")]
    variant: Option<u8>,
}

impl Content {
    pub fn price(&self, text: &str) -> Result<Price, Error> {
        self.currency.map_or_else(|| text.parse(), |currency| Price::parse_in(text, currency))
    }

    /// Whether each number is to have the price in its record, and if so in which currency.
    pub fn takes_record_price(&self) -> Option<Option<Currency>> {
        self.price.as_ref().filter(|it| it.eq_ignore_ascii_case("record")).map(|_| self.currency)
    }

    fn typed_price(&self) -> Result<Option<Price>, Error> {
        let typed = self.price.as_deref().filter(|_| self.takes_record_price().is_none());
        typed.map(|price| self.price(price)).transpose()
    }

    /// Refuses a bad flag once, before a batch refuses every row for it.
    pub fn check(&self) -> Result<(), Error> {
        self.addon.as_deref().map(Addon::from_str).transpose()?;
        self.typed_price()?;
        self.issue().map(drop)
    }

    fn issue(&self) -> Result<Option<Issue>, Error> {
        let given = self.frequency.zip(self.issue.as_deref());
        given.map(|(frequency, issue)| Issue::new(frequency, issue)).transpose()
    }

    pub fn apply(&self, mut symbol: Symbol) -> Result<Symbol, Error> {
        if let Some(addon) = &self.addon {
            symbol = symbol.with_addon(addon.parse()?)?;
        }
        if let Some(price) = self.typed_price()? {
            symbol = symbol.with_price(price)?;
        }
        if let Some(issue) = self.issue()? {
            symbol = symbol.with_issue(issue)?;
        }
        self.variant.map_or(Ok(symbol), |variant| symbol.with_variant(variant))
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Size")]
pub struct Size {
    /// Percent of the nominal size, 80 to 200 [default: 100, or what fits the box]
    #[arg(long, value_name = "PERCENT", value_parser = percent, allow_negative_numbers = true)]
    scale: Option<f64>,

    /// Fill the box that a print-on-demand service leaves on the cover
    #[arg(long, ignore_case = true, value_parser = one_of(Preset::ALL, Preset::name))]
    preset: Option<Preset>,

    /// The resolution of a PNG [default: 600]
    #[arg(long, value_name = "N")]
    dpi: Option<u32>,

    /// Make every bar thinner by the printer's figure for the spread of ink
    #[arg(long, value_name = "MICRONS", default_value_t = 0.0, allow_negative_numbers = true)]
    bar_reduction: f64,
}

impl Size {
    pub fn options(&self, ranges: Ranges<'static>) -> Options {
        let mut options = Options::default();
        options.scale = self.scale;
        options.preset = self.preset;
        options.dpi = self.dpi;
        options.bar_reduction = self.bar_reduction;
        options.ranges = ranges;
        options
    }
}

fn percent(text: &str) -> Result<f64, &'static str> {
    text.trim_end_matches('%').parse().map_err(|_| "give a number from 80 to 200")
}
