//! Writing a range message as the agency lays it out.

use std::io::{self, Write};

use bookland_id::ranges::{RangeMessage, RuleSet};

use crate::xml::escape;
use crate::{Error, Result};

/// Writes the message, unless [`read`](super::read()) would refuse it.
pub fn write(message: &RangeMessage, mut out: impl Write) -> Result<()> {
    message
        .validate()
        .map_err(|cause| Error::malformed(format_args!("the range data is not sound: {cause}")))?;
    writeln!(out, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<ISBNRangeMessage>")?;
    for (name, text) in [
        ("MessageSource", &message.source),
        ("MessageSerialNumber", &message.serial),
        ("MessageDate", &message.date),
    ] {
        if !text.is_empty() {
            writeln!(out, "  <{name}>{}</{name}>", escape(text))?;
        }
    }
    write_list(&mut out, "EAN.UCCPrefixes", "EAN.UCC", &message.prefixes)?;
    write_list(&mut out, "RegistrationGroups", "Group", &message.groups)?;
    Ok(writeln!(out, "</ISBNRangeMessage>")?)
}

fn write_list(out: &mut impl Write, list: &str, item: &str, sets: &[RuleSet]) -> io::Result<()> {
    writeln!(out, "  <{list}>")?;
    for set in sets {
        writeln!(out, "    <{item}>")?;
        writeln!(out, "      <Prefix>{}</Prefix>", set.prefix)?;
        writeln!(out, "      <Agency>{}</Agency>", escape(&set.agency))?;
        writeln!(out, "      <Rules>")?;
        for rule in &set.rules {
            writeln!(out, "        <Rule>")?;
            writeln!(out, "          <Range>{rule}</Range>")?;
            writeln!(out, "          <Length>{}</Length>", rule.length())?;
            writeln!(out, "        </Rule>")?;
        }
        writeln!(out, "      </Rules>")?;
        writeln!(out, "    </{item}>")?;
    }
    writeln!(out, "  </{list}>")
}
