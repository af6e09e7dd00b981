//! Characters that people, fonts and programs put in place of ASCII ones.

/// What an invisible mark becomes.
pub(crate) const INVISIBLE: char = '\0';

/// The zero of each script's run of ten decimal digits.
const ZEROS: &[u32] = &[
    0x0660, 0x06F0, 0x07C0, 0x0966, 0x09E6, 0x0A66, 0x0AE6, 0x0B66, 0x0BE6, 0x0C66, 0x0CE6, 0x0D66,
    0x0DE6, 0x0E50, 0x0ED0, 0x0F20, 0x1040, 0x1090, 0x17E0, 0x1810, 0x1946, 0x19D0, 0x1A80, 0x1A90,
    0x1B50, 0x1BB0, 0x1C40, 0x1C50, 0xA620, 0xA8D0, 0xA900, 0xA9D0, 0xA9F0, 0xAA50, 0xABF0, 0xFF10,
    0x104A0, 0x10D30, 0x10D40, 0x11066, 0x110F0, 0x11136, 0x111D0, 0x112F0, 0x11450, 0x114D0,
    0x11650, 0x116C0, 0x116D0, 0x116DA, 0x11730, 0x118E0, 0x11950, 0x11BF0, 0x11C50, 0x11D50,
    0x11DA0, 0x11F50, 0x16130, 0x16A60, 0x16AC0, 0x16B50, 0x16D70, 0x1CCF0, 0x1D7CE, 0x1D7D8,
    0x1D7E2, 0x1D7EC, 0x1D7F6, 0x1E140, 0x1E2F0, 0x1E4F0, 0x1E5F1, 0x1E950, 0x1FBF0,
];

/// The ASCII character that this one stands for, [`INVISIBLE`], or else itself.
#[inline]
pub(crate) fn fold(one: char) -> char {
    if matches!(one, ' '..='~') { one } else { fold_other(one) }
}

/// The ASCII character that this one stands for, or else itself; `None` for an invisible mark.
pub fn plain_character(one: char) -> Option<char> {
    Some(fold(one)).filter(|plain| *plain != INVISIBLE)
}

fn fold_other(one: char) -> char {
    match one {
        '\u{FF01}'..='\u{FF5E}' => char::from((one as u32 - 0xFEE0) as u8),
        '\u{2010}'..='\u{2015}'
        | '\u{2212}'
        | '\u{2043}'
        | '\u{207B}'
        | '\u{208B}'
        | '\u{02D7}' => '-',
        '\u{058A}' | '\u{05BE}' | '\u{0640}' | '\u{1400}' | '\u{1806}' | '\u{2E17}'
        | '\u{2E1A}' => '-',
        '\u{2E3A}' | '\u{2E3B}' | '\u{2E40}' | '\u{2E5D}' | '\u{2500}' | '\u{2501}'
        | '\u{2796}' => '-',
        '\u{301C}' | '\u{3030}' | '\u{30A0}' | '\u{30FC}' | '\u{3161}' | '\u{FF70}'
        | '\u{10EAD}' => '-',
        '\u{FE31}' | '\u{FE32}' | '\u{FE58}' | '\u{FE63}' => '-',
        // Windows-1252 dashes that were read as Latin-1.
        '\u{96}' | '\u{97}' => '-',
        '·' | '•' | '‧' | '・' | '。' => '.',
        '‘' | '’' | '‚' | '´' | '′' => '\'',
        '“' | '”' | '„' | '«' | '»' | '「' | '」' => '"',
        '【' | '〔' => '[',
        '】' | '〕' => ']',
        '、' | '،' => ',',
        '؛' => ';',
        // Cyrillic, Greek, the Roman numeral and the signs for multiplication.
        'Х' | 'х' | 'Χ' | 'χ' | 'Ⅹ' | 'ⅹ' | '×' | '✕' | '✖' | '⨯' => 'X',
        'О' | 'о' | 'Ο' | 'ο' => 'O',
        'І' | 'Ι' => 'I',
        'М' | 'Μ' => 'M',
        _ if one.is_whitespace() => ' ',
        '\u{AD}' | '\u{0300}'..='\u{036F}' | '\u{061C}' | '\u{180E}' | '\u{200B}'..='\u{200F}' => {
            INVISIBLE
        }
        '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}' | '\u{FE00}'..='\u{FE0F}' => INVISIBLE,
        '\u{3164}' | '\u{FEFF}' | '\u{FFF9}'..='\u{FFFC}' | '\u{E0000}'..='\u{E01EF}' => INVISIBLE,
        // What is left of a no-break space or a soft hyphen when UTF-8 is read as Latin-1.
        'Â' => INVISIBLE,
        _ if one.is_control() => INVISIBLE,
        _ => digit(one).unwrap_or(one),
    }
}

fn digit(one: char) -> Option<char> {
    let zero = ZEROS[..ZEROS.partition_point(|zero| *zero <= one as u32)].last()?;
    char::from_digit(one as u32 - zero, 10)
}

/// The digit that a letter is often typed or scanned for.
pub(super) const fn digit_like(letter: u8) -> Option<u8> {
    match letter {
        b'O' | b'D' => Some(b'0'),
        b'I' | b'L' => Some(b'1'),
        b'Z' => Some(b'2'),
        b'S' => Some(b'5'),
        b'B' => Some(b'8'),
        b'G' | b'Q' => Some(b'9'),
        _ => None,
    }
}

/// A space or an invisible mark.
pub(super) fn is_blank(one: char) -> bool {
    matches!(fold(one), ' ' | INVISIBLE)
}

/// A letter or digit of any script.
pub(super) fn is_wordy(one: char) -> bool {
    fold(one).is_alphanumeric()
}
