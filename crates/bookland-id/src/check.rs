//! The check rules that more than one identifier uses. A body is the digits before the check.

/// GS1 modulus 10: ISBN-13, ISMN and every GTIN.
pub(crate) const fn gs1(mut body: u64) -> u8 {
    let mut sum = 0;
    while body > 0 {
        sum += body % 10 * 3 + body / 10 % 10;
        body /= 100;
    }
    ((10 - sum % 10) % 10) as u8
}

/// Modulus 11, as a character: ISBN-10, SBN and ISSN.
pub(crate) const fn mod11(mut body: u64) -> u8 {
    let (mut sum, mut weight) = (0, 2);
    while body > 0 {
        sum += body % 10 * weight;
        body /= 10;
        weight += 1;
    }
    digit_or_x(((11 - sum % 11) % 11) as u8)
}

pub(crate) const fn digit_or_x(value: u8) -> u8 {
    if value == 10 { b'X' } else { b'0' + value }
}

pub(crate) const fn pow10(exponent: usize) -> u64 {
    10u64.pow(exponent as u32)
}
