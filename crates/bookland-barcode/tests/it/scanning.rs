//! Reading pictures. The `scan` suite of xtask adds JPEG, lossy WebP and another program's barcodes.

use bookland_barcode::{Format, Options, ScanError, render, scan};
use png::{BitDepth, ColorType};

use crate::photo::Photo;

const PRICED: &str = "9780571242320 51995";
/// Pixels to the module at 220 dpi.
const MODULE: usize = 3;

fn photo(text: &str) -> Photo {
    let mut options = Options::default();
    options.dpi = Some(220);
    let symbol = text.parse().expect("a sound number");
    Photo::from_png(&render(&symbol, Format::Png, &options).expect("artwork").bytes)
}

fn read(png: &[u8]) -> Vec<String> {
    scan(png).expect("a sound picture").iter().map(ToString::to_string).collect()
}

#[test]
fn a_barcode_is_read_at_any_angle() {
    for text in [PRICED, "9770018798008 06", "4006381333931"] {
        for degrees in [0.0, 90.0, 180.0, 270.0, 7.0, 135.0] {
            assert_eq!(read(&photo(text).turned(degrees).png()), [text], "{degrees}");
        }
    }
}

#[test]
fn blur_that_merges_narrow_bars_is_seen_through() {
    let blurred = photo(PRICED).turned(3.0).smeared(2 * MODULE).smeared(MODULE);
    assert_eq!(read(&blurred.badly_lit(12.0, &mut fastrand::Rng::with_seed(1)).png()), [PRICED]);
}

#[test]
fn worse_pictures_give_the_truth_or_nothing() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut outcomes = [0, 0];
    for _ in 0..24 {
        let isbn =
            bookland_id::Isbn::from_body(978_000_000_000 + random.u64(..200_000_000)).unwrap();
        let text = format!("{isbn} {:05}", random.u32(..100_000));
        let blurred = photo(&text).smeared(random.usize(3..12)).smeared(random.usize(1..8));
        let found = read(&blurred.badly_lit(random.f32() * 50.0, &mut random).png());
        assert!(found.iter().all(|it| *it == text || *it == text[..13]), "{text}: {found:?}");
        outcomes[found.len()] += 1;
    }
    assert!(outcomes.iter().all(|&count| count >= 3), "{outcomes:?} does not straddle the limit");
}

#[test]
fn two_barcodes_one_above_the_other_are_both_read() {
    let (upper, lower) = (photo("9780571242320"), photo("9780571242337"));
    let both = Photo::new(upper.width, 2 * upper.height, |x, y| {
        upper.at(x, y).min(lower.at(x, y.wrapping_sub(upper.height)))
    });
    assert_eq!(read(&both.png()), ["9780571242320", "9780571242337"]);
}

#[test]
fn a_picture_cropped_to_the_bars_is_read() {
    let whole = photo("9780571242320");
    let cropped = Photo::new(95 * MODULE, 40, |x, y| whole.at(x + 11 * MODULE, y + 100));
    assert_eq!(read(&cropped.png()), ["9780571242320"]);
}

#[test]
fn small_sharp_pictures_are_read_on_white_or_grey() {
    for tenths_to_the_module in [10, 13, 15, 18] {
        let white = photo(PRICED).shrunk(tenths_to_the_module, 10 * MODULE);
        let grey = Photo::new(white.width, white.height, |x, y| 40 + white.at(x, y) / 3);
        for small in [white, grey] {
            assert_eq!(read(&small.png()), [PRICED], "{tenths_to_the_module}");
        }
    }
}

#[test]
fn a_strip_of_one_pixel_to_the_module_is_read() {
    let whole = photo("9780571242320");
    let strip = Photo::new(95, 10, |x, _| whole.at((x + 11) * MODULE, 100));
    assert_eq!(read(&strip.png()), ["9780571242320"]);
}

#[test]
fn an_addon_under_glare_is_said_to_be_unread() {
    let whole = photo(PRICED);
    for first in [114, 120, 128, 136] {
        let glare = first * MODULE..(first + 9) * MODULE;
        let marred = Photo::new(whole.width, whole.height, |x, y| {
            if glare.contains(&x) { 255 } else { whole.at(x, y) }
        });
        let found = scan(&marred.png()[..]).unwrap();
        assert_eq!((found[0].addon(), found[0].has_unread_addon()), (None, true), "{first}");
    }
}

#[test]
fn grain_beside_a_barcode_is_not_taken_for_an_addon() {
    let (plain, mut random) = (photo("9780571242320"), fastrand::Rng::with_seed(3));
    let wide = Photo::new(180 * MODULE, plain.height, |x, y| 150 + plain.at(x, y) / 3);
    for _ in 0..4 {
        let found = scan(&wide.badly_lit(30.0, &mut random).png()[..]).unwrap();
        assert!(!found[0].has_unread_addon());
    }
}

#[test]
fn a_second_barcode_is_not_taken_for_an_addon() {
    let (left, right) = (photo("9780571242320"), photo("4006381333931"));
    let both = Photo::new(2 * left.width, left.height, |x, y| {
        left.at(x, y).min(right.at(x.wrapping_sub(left.width), y))
    });
    let found = scan(&both.png()[..]).unwrap();
    assert_eq!(found.iter().map(|it| it.has_unread_addon()).collect::<Vec<_>>(), [false; 2]);
}

#[test]
fn five_digits_cut_short_are_not_taken_for_two() {
    // Some of these open with the same sets as the two-digit add-on 53.
    for addon in 53_000..53_010 {
        let whole = photo(&format!("9780571242320 {addon}"));
        let cut = Photo::new((115 + 21) * MODULE, whole.height, |x, y| whole.at(x, y));
        assert_eq!(read(&cut.png()), ["9780571242320"]);
    }
}

#[test]
fn sharp_bars_with_a_wrong_check_digit_are_reported_as_they_are() {
    let (good, other) = (photo("9780571242320"), photo("9780571242337"));
    let last_digit = (11 + 85) * MODULE;
    let spliced = Photo::new(good.width, good.height, |x, y| {
        if x < last_digit { &good } else { &other }.at(x, y)
    });
    let found = scan(&spliced.png()[..]).unwrap();
    assert_eq!((found[0].to_string().as_str(), found[0].gtin()), ("9780571242327", None));
}

#[test]
fn every_kind_of_png_is_read() {
    let photo = photo(PRICED);
    let transparent =
        photo.png_with(|it| it.set_color(ColorType::Rgba), |shade| vec![0, 0, 0, !shade]);
    let deep = photo.png_with(|it| it.set_depth(BitDepth::Sixteen), |shade| vec![shade, 7]);
    let blue_on_red =
        photo.png_with(|it| it.set_color(ColorType::Rgb), |shade| vec![shade, 30, !shade]);
    let indexed = |encoder: &mut png::Encoder<'static, &mut Vec<u8>>| {
        encoder.set_color(ColorType::Indexed);
        encoder.set_palette(vec![0; 6]);
        encoder.set_trns(vec![255, 0]);
    };
    for png in [transparent, deep, blue_on_red, photo.png_with(indexed, |shade| vec![shade / 255])]
    {
        assert_eq!(read(&png), [PRICED]);
    }
}

#[test]
fn webp_is_read() {
    let opaque = photo(PRICED).webp(image_webp::ColorType::L8, |shade| vec![shade]);
    let clear = photo(PRICED).webp(image_webp::ColorType::Rgba8, |shade| vec![0, 0, 0, !shade]);
    for webp in [opaque, clear] {
        assert_eq!(read(&webp), [PRICED]);
    }
}

#[test]
fn a_damaged_webp_is_refused_or_searched() {
    let mut random = fastrand::Rng::with_seed(4);
    let noise = Photo::new(12, 9, |_, _| random.u8(..));
    let webp = noise.webp(image_webp::ColorType::L8, |shade| vec![shade]);
    for length in 12..webp.len() / 2 {
        let message = scan(&webp[..length]).unwrap_err().to_string();
        assert!(message.contains("cut short"), "{length}: {message}");
    }
    for at in 0..webp.len() {
        let mut changed = webp.clone();
        changed[at] ^= 1 << random.u8(..8);
        assert!(scan(&changed[..]).unwrap_or_default().is_empty(), "{at}");
    }
}

#[test]
fn pictures_without_a_barcode_give_nothing() {
    let mut random = fastrand::Rng::with_seed(2);
    let stripes: Vec<_> = (0..300).map(|_| if random.bool() { 0 } else { 255 }).collect();
    for photo in [
        Photo::new(1, 1, |_, _| 0),
        Photo::new(400, 1, |x, _| stripes[x / 2]),
        Photo::new(2, 400, |_, y| stripes[y / 2]),
        Photo::new(900, 100, |x, _| stripes[x / 3]),
        Photo::new(200, 200, |_, _| random.u8(..)),
    ] {
        assert!(read(&photo.png()).is_empty());
    }
}

#[test]
fn a_huge_picture_is_refused_from_its_header() {
    let mut png = Vec::new();
    let mut writer = png::Encoder::new(&mut png, 20_000, 20_000).write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, &[0]).unwrap();
    drop(writer);
    // An endless file would be refused for its bytes if it were read on.
    let endless = std::io::Read::chain(&png[..], std::io::repeat(0));
    assert!(matches!(scan(endless), Err(ScanError::TooManyPixels { width: 20_000, .. })));
}

#[test]
fn other_files_are_named_for_what_they_are() {
    let message = |bytes: &[u8]| scan(bytes).unwrap_err().to_string();
    assert!(message(b"%PDF-1.4").contains("a PDF"));
    assert!(message(b"\0\0\0\x18ftypheic").contains("HEIC"));
    assert!(message(b"").contains("empty"));
    assert!(message(&photo(PRICED).png()[..200]).contains("cannot be decoded"));
    assert!(message(b"\xff\xd8\xff\xe0").contains("cannot be decoded"));
}
