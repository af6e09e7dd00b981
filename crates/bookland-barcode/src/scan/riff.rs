//! Checks the chunks of a WebP file for what its decoder takes on trust.

/// The signature, the length and the word WEBP.
const FILE_HEADER: usize = 12;
/// An animation frame's place, size, duration and flags.
const FRAME_HEADER: usize = 16;

pub(super) fn is_cut_short(file: &[u8]) -> bool {
    number(file, 4, 4).is_none_or(|length| file.len() - 8 < length as usize)
}

/// Whether each lossy frame has the size that is stated outside it. The decoder would make room
/// for a larger one whatever the limit on pixels, and panics on one that has transparency.
pub(super) fn lossy_frames_fit(file: &[u8], canvas: [u32; 2]) -> bool {
    chunks(file, FILE_HEADER).all(|(name, body)| match name {
        b"VP8 " => fits(body, canvas),
        b"ANMF" => {
            let size = [6, 9].map(|at| number(body, at, 3).unwrap_or(0) + 1);
            let mut parts = chunks(body, FRAME_HEADER);
            match parts.next() {
                // Whatever follows the transparency is decoded as a lossy frame.
                Some((b"ALPH", _)) => parts.next().is_some_and(|(_, frame)| fits(frame, size)),
                Some((b"VP8 ", frame)) => fits(frame, size),
                _ => true,
            }
        }
        _ => true,
    })
}

/// A frame too short to state a size is left for the decoder to refuse.
fn fits(frame: &[u8], [width, height]: [u32; 2]) -> bool {
    let states = |at, side| number(frame, at, 2).is_none_or(|stated| stated & 0x3fff == side);
    states(6, width) && states(8, height)
}

/// The name and the body of each chunk after the first `skipped` bytes.
fn chunks(bytes: &[u8], skipped: usize) -> impl Iterator<Item = (&[u8; 4], &[u8])> {
    let mut rest = bytes.get(skipped..).unwrap_or_default();
    std::iter::from_fn(move || {
        let (name, length) = (rest.first_chunk()?, number(rest, 4, 4)? as usize);
        let (body, after) = rest[8..].split_at(length.min(rest.len() - 8));
        rest = after.get(length % 2..).unwrap_or_default();
        Some((name, body))
    })
}

fn number(bytes: &[u8], at: usize, length: usize) -> Option<u32> {
    let digits = bytes.get(at..at + length)?.iter().rev();
    Some(digits.fold(0, |number, &byte| number << 8 | u32::from(byte)))
}
