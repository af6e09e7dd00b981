use bookland_id::{Block, Reason, Scheme};

#[test]
fn each_way_to_write_a_block_is_read_and_written_back() {
    for (text, scheme, size) in [
        ("978-0-571", Scheme::Isbn, 100_000),
        ("978-0-7777", Scheme::Isbn, 10_000),
        ("978-1-873671", Scheme::Isbn, 100),
        ("978-9979", Scheme::Isbn, 100_000),
        ("978-951-8900..978-951-9499", Scheme::Isbn, 60_000),
        ("978-0-571-24231-3..978-0-571-24232-0", Scheme::Isbn, 2),
        ("978-0-571-24231-3", Scheme::Isbn, 1),
        ("979-0-2306", Scheme::Ismn, 10_000),
        ("979-0", Scheme::Ismn, 100_000_000),
        ("1670-4312..1670-4320", Scheme::Issn, 2),
    ] {
        let block = Block::parse(text).unwrap();
        assert_eq!((block.scheme(), block.size()), (scheme, size), "{text}");
        assert_eq!(block.hyphenated(), text);
        assert_eq!(Block::parse(&block.to_string()), Ok(block));
        assert_eq!(block.iter().next_back(), Some(block.last()));
    }
    assert_eq!(Block::parse("M-2306"), Block::parse("979-0-2306"));
    assert_eq!(Block::parse("979-3062-79-7").unwrap().size(), 1);
}

#[test]
fn what_is_no_block_is_refused() {
    for (text, reason) in [
        ("", Reason::Block),
        ("979", Reason::Block),
        ("0-571", Reason::Block),
        ("978-0-57x", Reason::Block),
        ("978-0-572..978-0-571", Reason::Ends),
        ("978-9..979-10", Reason::Ends),
        ("978-0-571..979-0-2306", Reason::Ends),
        ("978-0-571-24231-4", Reason::CheckDigit),
    ] {
        assert_eq!(Block::parse(text).unwrap_err().reason(), reason, "{text}");
    }
}

#[test]
fn blocks_of_different_schemes_never_meet() {
    let [books, part, music] =
        ["978-0-571", "978-0-571-24", "979-0"].map(|text| Block::parse(text).unwrap());
    assert!(books.overlaps(part) && books.covers(part) && !part.covers(books));
    assert!(!books.overlaps(music) && !music.contains(books.first()));
}

#[test]
fn the_last_end_may_be_an_element_alone() {
    for (short, whole) in [
        ("978-951-8900..9499", "978-951-8900..978-951-9499"),
        ("ISBN 978-951-20 .. 95999", "978-951-20..978-951-95999"),
        ("978-952-9700..9789", "978-952-9700..978-952-9789"),
        ("M-706500..706599", "979-0-706500..979-0-706599"),
        ("978-0-571..9780572", "978-0-571..978-0-572"),
    ] {
        assert_eq!(Block::parse(short).unwrap(), Block::parse(whole).unwrap(), "{short}");
    }
    for unclear in ["9789518900..9499", "978-0-571-24231-3..3", "1670-4312..4398", "978-951-89..20"]
    {
        assert!(Block::parse(unclear).is_err(), "{unclear}");
    }
}

#[test]
fn an_issn_that_starts_like_an_isbn_reads_back_as_an_issn() {
    for (first, last) in [(9_788_869, 9_788_869), (9_779_999, 9_790_000), (9_799_999, 9_800_000)] {
        let block = Block::from_bodies(Scheme::Issn, first, last).unwrap();
        assert_eq!(Block::parse(&block.to_string()), Ok(block));
    }
}
