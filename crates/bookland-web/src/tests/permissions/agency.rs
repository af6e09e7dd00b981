use super::Case;

#[rustfmt::skip]
pub(super) const CASES: &[Case] = &[
];
