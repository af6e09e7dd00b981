//! A bare pass of quick-xml over a file: the floor that `cargo xtask bench onix` measures against.

use std::error::Error;
use std::fs::File;
use std::io::BufReader;

use quick_xml::events::Event;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("name an XML file")?;
    let file = BufReader::with_capacity(128 * 1024, File::open(path)?);
    let mut reader = quick_xml::Reader::from_reader(file);
    let (mut buffer, mut events) = (Vec::new(), 0_u64);
    while !matches!(reader.read_event_into(&mut buffer)?, Event::Eof) {
        events += 1;
        buffer.clear();
    }
    println!("{events}");
    Ok(())
}
