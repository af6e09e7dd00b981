use bookland_record::Country;
use bookland_registry::Actor;
use bookland_registry::agency::{Money, Policy};

use super::registrant::OrBlank;
use super::sheet::{Sheet, or_none, yes_or_no};
use crate::context::Context;
use crate::outcome::Outcome;

/// The rules by which an agency decides applications
#[derive(clap::Subcommand)]
#[command(
    after_help = "Examples:\n  bookland policy show\n  bookland policy set --first-block-size 100"
)]
pub enum Command {
    /// Show the policy
    #[command(after_help = "Examples:\n  bookland policy show --json")]
    Show,
    /// Change the policy; "" removes a cap, a fee or the other countries
    #[command(arg_required_else_help = true)]
    #[command(after_help = "Examples:
  bookland policy set --used-before-next-block 90 --block-fee \"25 EUR\"")]
    Set(Box<Flags>),
}

#[derive(clap::Args)]
pub struct Flags {
    /// What a newcomer gets, unless it expects to need more
    #[arg(long, value_name = "N")]
    first_block_size: Option<u64>,
    /// The most that is suggested for a newcomer
    #[arg(long, value_name = "N")]
    largest_first_block: Option<u64>,
    /// How many years a block should last
    #[arg(long, value_name = "YEARS")]
    planning_years: Option<u8>,
    /// How much of its numbers a registrant must use before another block
    #[arg(long, value_name = "PERCENT")]
    used_before_next_block: Option<u8>,
    /// How much of what it has used must have its metadata before it gets more
    #[arg(long, value_name = "PERCENT")]
    reported_before_more: Option<u8>,
    /// How many single numbers one registrant may have
    #[arg(long, value_name = "N")]
    most_single_numbers: Option<OrBlank<u64>>,
    /// Whether a publication that moves to another imprint needs a new ISBN
    #[arg(long, value_name = "yes|no", value_parser = clap::builder::BoolishValueParser::new())]
    #[arg(hide_possible_values = true)]
    new_imprint_needs_isbn: Option<bool>,
    /// The countries served besides the agency's own
    #[arg(long, value_name = "CC,CC", value_delimiter = ',')]
    other_countries: Option<Vec<OrBlank<Country>>>,
    /// The fee for a block, such as "25 EUR"
    #[arg(long, value_name = "AMOUNT")]
    block_fee: Option<OrBlank<Money>>,
    /// The fee for an application for single numbers
    #[arg(long, value_name = "AMOUNT")]
    single_number_fee: Option<OrBlank<Money>>,
    /// The fee for an application for ISSNs
    #[arg(long, value_name = "AMOUNT")]
    issn_fee: Option<OrBlank<Money>>,
}

impl Flags {
    fn over(self, old: Policy) -> Policy {
        let countries = self.other_countries.map(|all| all.iter().filter_map(|it| it.0).collect());
        Policy {
            first_block_size: self.first_block_size.unwrap_or(old.first_block_size),
            largest_first_block: self.largest_first_block.unwrap_or(old.largest_first_block),
            planning_years: self.planning_years.unwrap_or(old.planning_years),
            used_before_next_block: self
                .used_before_next_block
                .unwrap_or(old.used_before_next_block),
            reported_before_more: self.reported_before_more.unwrap_or(old.reported_before_more),
            most_single_numbers: self
                .most_single_numbers
                .map_or(old.most_single_numbers, |it| it.0),
            new_imprint_needs_isbn: self
                .new_imprint_needs_isbn
                .unwrap_or(old.new_imprint_needs_isbn),
            other_countries: countries.unwrap_or(old.other_countries),
            block_fee: self.block_fee.map_or(old.block_fee, |it| it.0),
            single_number_fee: self.single_number_fee.map_or(old.single_number_fee, |it| it.0),
            issn_fee: self.issn_fee.map_or(old.issn_fee, |it| it.0),
            version: old.version,
        }
    }
}

impl Command {
    pub fn run(self, context: &Context) -> anyhow::Result<Outcome> {
        let registry = context.open_registry()?;
        let policy = match self {
            Self::Show => registry.policy()?,
            Self::Set(flags) => {
                registry.set_policy(&Actor::operator(), &flags.over(registry.policy()?))?
            }
        };
        let countries: Vec<_> = policy.other_countries.iter().map(|it| it.code()).collect();
        Sheet::default()
            .line("first-block-size", policy.first_block_size)
            .line("largest-first-block", policy.largest_first_block)
            .line("planning-years", policy.planning_years)
            .line("used-before-next-block", format_args!("{}%", policy.used_before_next_block))
            .line("reported-before-more", format_args!("{}%", policy.reported_before_more))
            .line("most-single-numbers", or_none(policy.most_single_numbers))
            .line("new-imprint-needs-isbn", yes_or_no(policy.new_imprint_needs_isbn))
            .line("other-countries", or_none((!countries.is_empty()).then(|| countries.join(", "))))
            .line("block-fee", or_none(policy.block_fee.as_ref()))
            .line("single-number-fee", or_none(policy.single_number_fee.as_ref()))
            .line("issn-fee", or_none(policy.issn_fee.as_ref()))
            .print(context, &policy)
    }
}
