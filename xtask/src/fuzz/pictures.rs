//! First inputs for the target that scans pictures.

/// Small pictures of the bars below: grey and coloured, as PNG and as JPEG.
const FILES: &[&[u8]] = &[
    include_bytes!("pictures/grey.png"),
    include_bytes!("pictures/palette.png"),
    include_bytes!("pictures/transparent.png"),
    include_bytes!("pictures/grey.jpg"),
    include_bytes!("pictures/progressive.jpg"),
];

/// The modules of 9780306406157, and of the add-on 51995.
const MAIN: &str = "101011101100010010100111011110101001110101111010101011100111\
                    00101010000110011010011101000100101";
const ADDON: &str = "10110110001010110011010001011010010111010110001";

pub(super) fn seeds() -> Vec<Vec<u8>> {
    let mut seeds: Vec<_> = FILES.iter().map(|file| file.to_vec()).collect();
    let quiet = "0".repeat(10);
    for modules in [[&quiet, MAIN, &quiet].concat(), [&quiet, MAIN, &quiet, ADDON, &quiet].concat()]
    {
        for (blur, slant) in [(1, 0), (3, 0), (2, 12)] {
            let shade = |module| if module == b'1' { 20 } else { 235 };
            let sharp: Vec<usize> = modules.bytes().flat_map(|module| [shade(module); 2]).collect();
            let shades = sharp.windows(blur).map(|near| (near.iter().sum::<usize>() / blur) as u8);
            // The target takes this for a height, a slant and one row of pixels.
            seeds.push([b'=', 31, slant].into_iter().chain(shades).collect());
        }
    }
    seeds
}
