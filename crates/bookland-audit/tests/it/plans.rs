//! The plans of tables of many shapes, so that any change to one is seen.

use std::fmt::Write;

use bookland_audit::Options;

use crate::support::input;

#[rustfmt::skip]
const TABLES: &[&str] = &[
    "Title,Cancelled ISBN,Product code\nA,9780571230006,9780571230013\n",
    "Previous ISBN,ISBN,ISBN status,Set ISBN\n9780306406157,9780571242320,current,9780571089895\n",
    "Titel,Felaktigt ISBN,Artikelnummer\nA,9780571230006,9780571230013\n",
    "세트 ISBN,낱권 ISBN\n9780571230006,9780571230013\n",
    "Title,ISBN from publisher\nA,9780571230006\n",
    "Title,Set ISBN\nA,9780571242320\n",
    "print_identifier,ISBN_suffix,Phone,Artikel,Cover,OCLC,Notes\n\
     0257-6775,439023483,0306406152,9780571089895,http://x.example/9780571089895,0306406152,a\n\
     9780306406157,61120081,0439023483,9780306406158,9780306406157.jpg,0439023483,b\n",
    "ISBN list;;\nAccount 123456789;;\n\nTitel;Autor;ISBN-Nr.\nA;B;0306406152\n",
    "A title,978-0-571-08989-6\nAnother,9780306406157\n",
    "0306406152,9780306406157\n0571089895,9780571089895\n0385133553,9780385133555\n",
    "Name,SKU\nMug,MUG-1\nPen,20231104\nBook,9780306406158\nBag,439023483\nCap,C2\n",
    "Title,ISBN,SKU,Barcode\nA,9780306406157,0306406152,9780306406157\n",
    "Id\tISBN\tBarcode\n1\t[0439023483]\t31234000123456\n2\t[]\t31234000123457\n",
    "record_id,title,ISBN\n812300009,A,9783161484001\n812300130,B,9783161484018\n",
    "Nr,title,ISBN\n812300009,A,9783161484001\n812300130,B,9783161484018\n",
    "0,812300009,A\n1,812300130,B\n2,812300262,C\n",
    "书名,ISBN,索书号\n书,9787309044003,I247.5/11\n",
    "PT,TI,SN,EI,BN\nJ,A,0028-0836,1476-4687,\n",
    "Title,ISSN,eISSN\nA,0028-0836,1476-4687\n",
    "Title,ISBN,ISSN,DOI,ORCID,ASIN\nA,0306406152,0028-0836,10.1000/182,0000-0002-1825-0097,0306406152\n",
    "Title,Hardback,Paperback\nA,0306406152,9780571089895\n",
    "Title,ISBN (US),ISBN (UK)\nA,9780306406157,9780571089895\n",
    "Title,ISBN,ISBN (US)\nA,9780571089895,9780306406157\n",
    "Publisher,Prefix,ISBN from,ISBN to,Last used ISBN\nA,978-0-571,9780571000005,9780571999996,9780571230006\n",
    "020$a\t020$z\n9780306406157\t978080442957X\n",
    "identifiers,isbn_checked\n\"isbn:9780306406157,goodreads:439023483\",2020-01-02\n",
    "isbn,doi\n0306406152,http://x.example/a\n,http://x.example/b\n,http://x.example/c\n",
    "{\"t\":\"A\",\"ids\":{\"isbn\":[\"0306406152\",9780571089895]}}\n{\"issn\":\"0257-6775\"}\n",
];

#[test]
fn plans_change_only_on_purpose() {
    let mut text = String::new();
    for table in TABLES {
        writeln!(text, "\n{}", table.lines().next().unwrap()).unwrap();
        for it in bookland_audit::explain(input(table), &Options::default()).unwrap() {
            let (role, kind) = (it.role.as_str(), it.kind.map_or("-", |kind| kind.as_str()));
            let read = if it.is_read { "read" } else { "-" };
            writeln!(text, "  {} {:?} {role} {kind} {read}: {}", it.column, it.heading, it.reason)
                .unwrap();
        }
    }
    insta::assert_snapshot!(text);
}
