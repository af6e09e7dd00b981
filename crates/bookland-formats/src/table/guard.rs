//! The apostrophe that keeps a spreadsheet from running or reshaping a CSV cell.

/// Spreadsheets show a longer number rounded, and save it that way.
const SAFE_DIGITS: usize = 11;

/// Whether `text` must be written with an apostrophe before it.
pub(super) fn is_needed(text: &str) -> bool {
    // Text that only looks guarded is guarded again, so that reading removes exactly one.
    let text = text.trim_start_matches('\'');
    starts_a_formula(text) || would_be_reshaped(text.trim())
}

/// The same in a file for a program, which would keep the apostrophe: only text that could run.
pub(super) fn is_needed_for_programs(text: &str) -> bool {
    match text.starts_with('\'') {
        true => is_needed(text),
        false => starts_a_formula(text) && !is_telephone_number(text),
    }
}

fn starts_a_formula(text: &str) -> bool {
    text.starts_with(['\t', '\r'])
        || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// A plus and at least seven digits, with nothing after the plus that a spreadsheet would add or multiply.
fn is_telephone_number(text: &str) -> bool {
    let is_one = |number: &str| {
        let rest = number
            .trim()
            .trim_start_matches('+')
            .to_ascii_lowercase()
            .replace("ext", "")
            .replace('x', "");
        rest.bytes().all(|it| it.is_ascii_digit() || b" -./()".contains(&it))
            && rest.bytes().filter(u8::is_ascii_digit).count() >= 7
    };
    text.starts_with('+') && text.split([',', ';']).all(is_one)
}

fn would_be_reshaped(text: &str) -> bool {
    let numeric = |byte: u8| byte.is_ascii_digit() || b"-/.,:%eE+".contains(&byte);
    if !text.starts_with(|c: char| c.is_ascii_digit()) || !text.bytes().all(numeric) {
        return false;
    }
    // Bare digits, and a hyphenated ISBN or ISMN.
    match text
        .bytes()
        .filter(|byte| !byte.is_ascii_digit())
        .try_fold(0, |count, byte| (byte == b'-').then_some(count + 1))
    {
        Some(0) => return text.len() > SAFE_DIGITS || (text.len() > 1 && text.starts_with('0')),
        Some(3..) => return false,
        _ => {}
    }
    let shape = |mark: char| -> Option<Vec<usize>> {
        let digits = |part: &str| part.bytes().all(|b| b.is_ascii_digit()).then_some(part.len());
        text.split(mark).map(digits).collect()
    };
    match (shape('-').as_deref(), shape('.').as_deref()) {
        (_, Some([whole, 1..=4])) => *whole > SAFE_DIGITS || (*whole > 1 && text.starts_with('0')),
        // An ISO date, and an ISSN.
        (Some([4, 2, 2] | [4, 4]), _) => false,
        (Some([3, _, _]), _) if matches!(&text[..3], "978" | "979") => could_be_a_day(&text[4..]),
        // A DOI is no date.
        _ => !(text.starts_with("10.") && text.contains('/')),
    }
}

/// Whether the rest of a registrant's prefix, as in `978-3-11`, reads as a month and a day.
fn could_be_a_day(rest: &str) -> bool {
    let within = |part: &str, most: u8| {
        part.len() <= 2 && part.parse().is_ok_and(|it| (1..=most).contains(&it))
    };
    rest.split_once('-').is_some_and(|(month, day)| within(month, 12) && within(day, 31))
}

/// The cell without its guard or the space around it.
pub(super) fn remove(text: &str) -> &str {
    let text = text.trim();
    text.strip_prefix('\'').filter(|rest| is_needed(rest)).map_or(text, str::trim)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn for_a_program_only_what_could_run_is_guarded() {
        for text in ["978-3-11", "+358 (0)9 123-4567 ext. 8", "00100", "6412345000003"] {
            assert!(!is_needed_for_programs(text), "{text}");
        }
        for text in
            ["=1+1", "+SUM(1)", "+1+1", "+1-1", "+1234567+1", "+1|'x'!A1", "-2+3", "@x", "'007"]
        {
            assert!(is_needed_for_programs(text), "{text}");
        }
    }

    #[test]
    fn only_what_a_spreadsheet_would_change_is_guarded() {
        for text in ["=1+1", " @x", "+358 9", "007", "9780571089895", "11/22/63", "1E5", "'=1"] {
            assert!(is_needed(text), "{text}");
            assert_eq!(remove(&format!("'{text}")), text.trim());
        }
        for text in ["1984", "19.90", "978-0-571-08989-5", "0257-6775", "2026-03-01", "'Tis", ""] {
            assert!(!is_needed(text), "{text}");
            assert_eq!(remove(text), text);
        }
        assert!(!is_needed("979-8-030"));
        assert_eq!(["978-951-8900", "978-0-19", "978-3-11"].map(is_needed), [false, false, true]);
    }
}
