//! Records written as CSV and XLSX, and read back.

use bookland_formats::ErrorKind;
use bookland_formats::catalogue::{self, ExportFormat, ReadOptions, WriteOptions, Writer};
use bookland_id::{Number, Ranges};
use bookland_record::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::spreadsheet_import::{read_with, record};

fn export(records: &[Record], format: ExportFormat) -> bookland_formats::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes, format, &WriteOptions::new("Tern", Ranges::BUNDLED))?;
    records.iter().try_for_each(|record| writer.write(record))?;
    writer.finish()?;
    Ok(bytes)
}

fn assert_reads_back(records: &[Record], format: ExportFormat) {
    let (entries, remarks) =
        read_with(export(records, format).unwrap(), &ReadOptions::default()).unwrap();
    assert_eq!((entries.len(), &*remarks), (records.len(), ""));
    for (entry, written) in entries.iter().zip(records) {
        assert_eq!(record(entry), written, "{format}: {:?}", entry.warnings);
    }
}

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

fn book() -> Record {
    let title = Title { title: "Tides".into(), ..Title::default() };
    Record { number: Some(number("9789514596933")), title, product: Product::in_form(Form::EPUB) }
}

fn with(change: impl FnOnce(&mut Title, &mut Product)) -> Record {
    let mut record = book();
    change(&mut record.title, &mut record.product);
    record.tidy();
    record
}

#[test]
fn a_plain_record_gives_a_plain_row_that_no_spreadsheet_runs() {
    let record = with(|title, _| {
        title.subtitle = "=1+1".into();
        title.contributors = vec![
            Contributor::author("Ann Example"),
            Contributor::new(Role::TRANSLATOR, "Bo Sample"),
        ];
        title.languages = vec!["no".parse().unwrap()];
    });
    let text = String::from_utf8(export(&[record], ExportFormat::Csv).unwrap()).unwrap();
    let row = text.lines().nth(1).unwrap().trim_end_matches(',');
    assert_eq!(
        row,
        "978-951-45-9693-3,Tides,'=1+1,Ann Example,Bo Sample (translator),epub,Norwegian"
    );
}

#[test]
fn every_code_and_every_scheme_reads_back() {
    let mut records = vec![Record { number: book().number, ..Record::default() }];
    records.extend(
        ["9790230671187", "16704312"].map(|text| Record { number: Some(number(text)), ..book() }),
    );
    records.push(with(|title, _| title.edition.number = Some(2008)));
    records.extend(Form::all().map(|form| with(|_, product| *product = Product::in_form(form))));
    records.extend(ProductForm::all().map(|it| with(|_, product| product.form = Some(it))));
    records.extend(FormDetail::all().map(|it| with(|_, product| product.details = vec![it])));
    records.extend(PublishingStatus::all().map(|it| with(|_, product| product.status = Some(it))));
    records.extend(Composition::all().map(|it| with(|_, product| product.composition = Some(it))));
    records.extend(Drm::all().map(|it| with(|_, product| product.drm = vec![it])));
    records.extend(MusicFormat::ALL.iter().map(|&it| with(|_, product| product.music = Some(it))));
    records.extend(Language::all().map(|it| with(|title, _| title.languages = vec![it])));
    records.extend(Country::all().map(|it| with(|title, _| title.country = Some(it))));
    records.extend(EditionType::all().map(|it| with(|title, _| title.edition.types = vec![it])));
    records.extend(Material::ALL.iter().map(|&it| with(|title, _| title.material = Some(it))));
    records.extend(
        Role::all()
            .map(|it| with(|title, _| title.contributors = vec![Contributor::new(it, "Ann")])),
    );
    records.push(with(|_, product| {
        let measure =
            |kind| Measure { kind, value: "7.125".parse().unwrap(), unit: MeasureUnit::INCHES };
        product.measures = MeasureKind::all().map(measure).collect();
        product.measures.push("height 181 mm".parse().unwrap());
        product.relations = RelationKind::all()
            .map(|kind| Relation { kind, number: number("9789514596940") })
            .collect();
        product
            .relations
            .push(Relation { kind: RelationKind::PART_OF, number: number("16704312") });
    }));
    assert_reads_back(&records, ExportFormat::Csv);
}

#[test]
fn a_cell_too_long_for_a_workbook_is_refused_by_name() {
    let crowded = with(|title, _| {
        title.contributors = (0..900).map(|n| Contributor::author(format!("{n:050}"))).collect()
    });
    let error = export(std::slice::from_ref(&crowded), ExportFormat::Xlsx).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("Author"), "{error}");
    assert_reads_back(&[crowded], ExportFormat::Csv);
}

#[test]
fn every_column_of_the_template_is_read() {
    let mut bytes = Vec::new();
    catalogue::write_csv_template(&mut bytes).unwrap();
    bytes.extend(b"9789514596933,T,S,A,C,pdf,fi,2020,published,I,P,FI,2,R,7,99\r\n");
    let (entries, remarks) = read_with(bytes, &ReadOptions::default()).unwrap();
    assert_eq!((record(&entries[0]).lacks(), &*remarks), (vec![], ""));
    let mut workbook = Vec::new();
    catalogue::write_xlsx_template(&mut workbook).unwrap();
    assert_eq!(read_with(workbook, &ReadOptions::default()).unwrap().0, []);
}

/// Text made of what the notation, a spreadsheet or a reader of blanks might trip on.
fn text() -> impl Strategy<Value = String> {
    let pieces = [
        "",
        "Ann",
        "Bo Sample",
        ", ",
        "; ",
        " and ",
        ": ",
        " = ",
        " #",
        "(ed.)",
        "[organisation]",
        "[\"x\"]",
        "\"",
        "'",
        "=",
        "-",
        "n/a",
        "None",
        "0",
        "007",
        "1/2",
        "Þór",
        "書",
        "|",
        ", Jr.",
        "_x0041_",
        "&amp;",
    ];
    prop::collection::vec(select(pieces.to_vec()), 0..4).prop_map(|pieces| pieces.concat())
}

fn awkward_record() -> impl Strategy<Value = Record> {
    (prop::collection::vec(text(), 24), any::<[bool; 6]>()).prop_map(|(texts, flags)| {
        let mut texts = texts.into_iter();
        let mut next = || texts.next().unwrap();
        let isni = "000000012146438X".parse().ok().filter(|_| flags[0]);
        with(|title, product| {
            (title.title, title.subtitle, title.volume, title.city) =
                (next(), next(), next(), next());
            title.edition =
                Edition { number: flags[1].then_some(2), types: Vec::new(), statement: next() };
            title.series = [None, "16704312".parse().ok().filter(|_| flags[2])]
                .map(|issn| Series { title: next(), number: next(), issn })
                .into();
            title.contributors = vec![
                Contributor::author(next()),
                Contributor {
                    inverted_name: next(),
                    corporate: flags[3],
                    isni,
                    ..Contributor::new(Role::EDITOR, next())
                },
                Contributor::author(next()),
            ];
            (title.imprint, title.publisher) =
                (Organisation::named(next()), Organisation { name: next(), isni });
            title.co_publishers = vec![Organisation::named(next())];
            (product.description, product.intermediary) = (next(), next());
            product.features =
                vec![Feature { kind: FeatureKind::TEXT_FONT, value: next(), description: next() }];
            let details = vec![FormDetail::CLOTH];
            product.parts = vec![Part {
                form: flags[4].then_some(ProductForm::HARDBACK),
                details,
                description: next(),
                ..Part::default()
            }];
            product.co_editions = vec![CoEdition {
                number: number("9780571089895"),
                publisher: next(),
                barcoded: flags[5],
            }];
            product.constraints =
                vec!["print: 20 pages, 2 times".parse().unwrap(), "lend: no".parse().unwrap()];
            (product.date, product.pages) = ("2020-03".parse().ok(), Some(1024));
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8, max_shrink_iters: 0, rng_seed: RngSeed::Fixed(2108), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn awkward_text_reads_back(records in prop::collection::vec(awkward_record(), 40)) {
        assert_reads_back(&records, ExportFormat::Csv);
        assert_reads_back(&records, ExportFormat::Xlsx);
    }
}
