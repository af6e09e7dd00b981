//! Sizes, limits and notes. The `barcodes` suite of xtask measures the files with outside programs.

use bookland_barcode::{Artwork, Error, Format, LabelSheets, Note, Options, Paper, Preset, render};

use crate::photo::Photo;

const ISBN: &str = "9780571242320";
const PRICED: &str = "9780571242320+51995";

fn draw(text: &str, format: Format, set: impl FnOnce(&mut Options)) -> Result<Artwork, Error> {
    let mut options = Options::default();
    set(&mut options);
    render(&text.parse()?, format, &options)
}

fn codes(artwork: &Artwork) -> Vec<&'static str> {
    artwork.notes.iter().map(Note::code).collect()
}

#[test]
fn widths_are_those_of_gs1_with_a_gap_of_nine() {
    for (text, scale, width) in [
        (ISBN, 100.0, 37.29),
        (ISBN, 200.0, 74.58),
        ("9770018798008+06", 100.0, 46.2),
        (PRICED, 80.0, 44.088),
    ] {
        let artwork = draw(text, Format::Svg, |it| it.scale = Some(scale)).unwrap();
        assert!(
            String::from_utf8(artwork.bytes).unwrap().contains(&format!("width=\"{width}mm\""))
        );
    }
}

#[test]
fn limits_are_refused_and_not_clamped() {
    for scale in [79.9, 200.1, f64::NAN, -100.0] {
        assert!(matches!(
            draw(ISBN, Format::Pdf, |it| it.scale = Some(scale)),
            Err(Error::Scale { .. })
        ));
    }
    for microns in [-1.0, 111.0, f64::NAN] {
        let refusal = draw(ISBN, Format::Eps, |it| it.bar_reduction = microns);
        assert!(matches!(refusal, Err(Error::BarReduction { .. })));
    }
    for dpi in [0, 71, 2401, u32::MAX] {
        assert_eq!(
            draw(ISBN, Format::Png, |it| it.dpi = Some(dpi)),
            Err(Error::Resolution { dpi })
        );
    }
}

#[test]
fn presets_give_their_box_and_the_largest_scale_that_fits() {
    for (preset, text, size, scale) in [
        (Preset::Kdp, ISBN, [50.8, 30.48], 100.0),
        (Preset::Kdp, PRICED, [50.8, 30.48], 92.0),
        (Preset::IngramSpark, PRICED, [44.45, 25.4], 80.0),
    ] {
        for &format in Format::ALL {
            let artwork = draw(text, format, |it| it.preset = Some(preset)).unwrap();
            for (drawn, boxed) in [artwork.width_mm, artwork.height_mm].into_iter().zip(size) {
                assert!((boxed - 0.05..boxed + 1e-6).contains(&drawn), "{preset} {format} {drawn}");
            }
            assert!(format == Format::Png || artwork.scale.round() == scale);
        }
    }
    let too_large =
        draw(PRICED, Format::Pdf, |it| (it.preset, it.scale) = (Some(Preset::Kdp), Some(95.0)));
    assert_eq!(too_large, Err(Error::ScaleTooLargeForBox { scale: 95.0, largest: 92.0 }));
}

#[test]
fn a_resolution_that_cannot_fit_names_one_that_can() {
    let at = |dpi| {
        draw(PRICED, Format::Png, |it| (it.preset, it.dpi) = (Some(Preset::IngramSpark), Some(dpi)))
    };
    let Err(Error::NoWholePixels { instead: Some(dpi), .. }) = at(300) else {
        panic!("300 dpi fits")
    };
    assert!(at(dpi).is_ok());
}

#[test]
fn a_caption_under_nine_points_is_noted() {
    assert_eq!(codes(&draw(ISBN, Format::Pdf, |_| ()).unwrap()), ["small-caption"]);
    assert!(draw(ISBN, Format::Pdf, |it| it.scale = Some(125.0)).unwrap().notes.is_empty());
    assert!(draw(PRICED, Format::Pdf, |it| it.scale = Some(80.0)).unwrap().notes.is_empty());
    assert!(draw("4006381333931", Format::Pdf, |_| ()).unwrap().notes.is_empty());
}

#[test]
fn a_png_has_whole_pixels_and_records_its_resolution() {
    // Three pixels are nearer to 80 %, but too small to be allowed.
    let small = |it: &mut Options| (it.dpi, it.scale) = (Some(300), Some(80.0));
    let artwork = draw(ISBN, Format::Png, small).unwrap();
    assert!(codes(&artwork).contains(&"whole-pixels"));
    let reader = png::Decoder::new(std::io::Cursor::new(&artwork.bytes)).read_info().unwrap();
    assert_eq!(reader.info().pixel_dims.unwrap().xppu, 11811);
    let runs = Photo::from_png(&artwork.bytes).middle_runs();
    assert_eq!((runs[0], runs[1], runs.len(), runs[60]), (44, 4, 61, 28));
    assert!(runs.iter().all(|run| run % 4 == 0));
}

#[test]
fn bar_reduction_thins_the_bars_and_keeps_the_pitch() {
    let runs = |microns| {
        let artwork = draw(ISBN, Format::Png, |it| it.bar_reduction = microns).unwrap();
        Photo::from_png(&artwork.bytes).middle_runs()
    };
    let (plain, thin) = (runs(0.0), runs(40.0));
    for bar in (1..58).step_by(2) {
        assert_eq!((thin[bar] + 1, thin[bar + 1] - 1), (plain[bar], plain[bar + 1]));
    }
}

#[test]
fn labels_run_on_from_a_part_used_sheet() {
    let (symbol, options) = (PRICED.parse().unwrap(), Options::default());
    let mut sheets = LabelSheets::new(Paper::Letter, 29).unwrap();
    sheets.add(&symbol, 1, &options).unwrap();
    assert_eq!(sheets.pages(), 1);
    sheets.add(&symbol, 31, &options).unwrap();
    assert_eq!(sheets.pages(), 3);
    assert!(matches!(sheets.add(&symbol, u32::MAX, &options), Err(Error::TooManyLabels { .. })));
    assert!(LabelSheets::new(Paper::A4, 21).is_err());
}
