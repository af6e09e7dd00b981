//! People's names.

/// `Kivi, Aleksis` as on a title page. What is not plainly one inverted name stays as it is.
pub(super) fn natural_order(inverted: &str) -> String {
    let parts: Vec<_> = inverted.split(',').map(str::trim).filter(|it| is_name(it)).collect();
    match parts[..] {
        _ if inverted.contains(['&', ';']) || inverted.contains(" and ") => inverted.to_owned(),
        [only] => only.to_owned(),
        [family, suffix] if is_suffix(suffix) => format!("{family}, {suffix}"),
        [family, given] => format!("{given} {family}"),
        [family, given, suffix] if is_suffix(suffix) => format!("{given} {family}, {suffix}"),
        _ => inverted.to_owned(),
    }
}

/// Feeds fill a required name with `-` or `.` when there is nobody to name.
pub(super) fn is_name(text: &str) -> bool {
    text.contains(char::is_alphanumeric)
}

fn is_suffix(word: &str) -> bool {
    matches!(word.trim_end_matches('.'), "Jr" | "Sr" | "II" | "III" | "IV")
}

#[cfg(test)]
mod tests {
    use super::natural_order;

    #[test]
    fn only_one_plainly_inverted_name_is_turned() {
        assert_eq!(natural_order("Kivi, Aleksis"), "Aleksis Kivi");
        assert_eq!(natural_order("King, Martin Luther, Jr."), "Martin Luther King, Jr.");
        assert_eq!(natural_order("Homer, -"), "Homer");
        for left in ["Kivi Aleksis", "Kivi, A & Canth, M", "Kivi, A, Canth, M"] {
            assert_eq!(natural_order(left), left);
        }
    }
}
