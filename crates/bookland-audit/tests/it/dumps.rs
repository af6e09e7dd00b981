//! SQL dumps, and PICA, which is refused.

use bookland_audit::Options;
use bookland_formats::table;
use bookland_id::Form;

use crate::json::placed;
use crate::support::{check, input};

const ISBN: &str = "9780306406157";

/// Each sheet's name and headings, and then its rows.
fn rows(dump: &str) -> Vec<String> {
    let mut rows = Vec::new();
    let read = table::read(input(dump), &table::Options::default(), |sheet| {
        rows.push(format!("{}: {}", sheet.name().unwrap_or("-"), sheet.headings().join("|")));
        while let Some(row) = sheet.next_row()? {
            rows.push((0..row.width()).map(|at| row.written(at)).collect::<Vec<_>>().join("|"));
        }
        Ok(())
    });
    read.map(|()| rows).expect("a sound dump")
}

#[test]
fn mysqldump_is_read() {
    let dump = r"-- MySQL dump 10.13
/*!40101 SET NAMES utf8mb4 */;
CREATE TABLE `my books` (
  `id` int NOT NULL COMMENT 'it\'s, (the) key',
  `price` decimal(8,2),
  `title` text,
  PRIMARY KEY (`id`), KEY `by_title` (`title`(9))
) ENGINE=InnoDB;
INSERT INTO `my books` VALUES (1,-9.50,'Kids\',1); -- a\\'),(2,NULL,_binary 'x\ny'),(3,1e-2,0x4142);
DELIMITER ;;
CREATE PROCEDURE p() BEGIN INSERT INTO log VALUES ('a'); END ;;
DELIMITER ;
REPLACE INTO `my books` SET title = 'T', id = 4;
INSERT IGNORE INTO `my books` (`title`) VALUES ('U') ON DUPLICATE KEY UPDATE id = VALUES(id);";
    let expected = [
        "my books: id|price|title",
        r"1|-9.50|Kids',1); -- a\",
        "2||x\ny",
        "3|1e-2|AB",
        "4||T",
        "||U",
    ];
    assert_eq!(rows(dump), expected);
}

#[test]
fn pg_dump_is_read() {
    let dump =
        "--\n-- PostgreSQL database dump\n--\n\\restrict abc\nSET standard_conforming_strings = on;
CREATE FUNCTION f() RETURNS void AS $x$ INSERT INTO log VALUES ('it''s'); $x$;
CREATE TABLE public.books (key text, \"ISBN\" text[], data jsonb);
COPY shop.stock (id, note) FROM stdin;\n1\tit's\\ta\\\\\n2\t\\N\n\\.
INSERT INTO public.books VALUES ('C:\\', ARRAY['1', '2']::varchar(13)[], '{\"a\": 3}');
INSERT INTO public.books VALUES (E'O\\'B',\u{a0}'{3,4}');
GRANT INSERT ON books TO x;";
    let expected = [
        "shop.stock: id|note",
        "1|it's\ta\\",
        "2|",
        "books: key|ISBN|data|data.a",
        "C:\\|1; 2||3",
        "O'B|3; 4",
    ];
    assert_eq!(rows(dump), expected);
    assert_eq!(rows(&dump.replace('\n', "\r\n")), expected);
}

#[test]
fn sqlite_and_sql_server_are_read() {
    let sqlite = r#"PRAGMA foreign_keys=OFF;
CREATE TABLE IF NOT EXISTS "b"(id, twice AS (id * 2), title);
INSERT INTO b VALUES(1,replace('It''s\nhere','\n',char(10)));
INSERT INTO b VALUES(X'00ff','C:\');
CREATE TRIGGER t AFTER INSERT ON b BEGIN SELECT 1; INSERT INTO log VALUES('a'); END;"#;
    assert_eq!(rows(sqlite), ["b: id|title", "1|It's\nhere", "|C:\\"]);
    let server = "USE [Shop]\nGO\nINSERT [dbo].[B] ([Id], [My title]) VALUES (1, N'T')\n\
                  INSERT [dbo].[B] ([Id], [My title]) VALUES (CAST(2.5 AS Decimal(9, 2)), N'U')\nGO";
    assert_eq!(rows(server), ["B: Id|My title", "1|T", "2.5|U"]);
}

#[test]
fn tables_whose_rows_come_by_turns_are_a_sheet_each() {
    let pair = format!("insert into a values ('{ISBN}');\ninsert into b (isbn) values ({ISBN});\n");
    assert_eq!(placed(&check(pair.repeat(2))), "a 1 A|a 2 A|b 1 isbn|b 2 isbn");
}

#[test]
fn rows_that_cannot_be_read_are_reported() {
    let start = format!("INSERT INTO b (isbn) VALUES ('{ISBN}');\n");
    for rest in [
        "INSERT INTO b (isbn) VALUES ('978",
        "INSERT INTO b (isbn) VALUES ('1'),",
        "INSERT INTO b (isbn) VALUES ('a', 'b');",
        "INSERT INTO b (isbn) SELECT '0306406152';",
        "COPY b (isbn) FROM stdin;\n978",
        "COPY b (isbn) FROM stdin WITH CSV;\nit's\n\\.\n",
        "/* the end",
    ] {
        assert_eq!(check(format!("{start}{rest}")).summary.counts.broken, 1, "{rest}");
    }
}

fn refusal(file: &str, options: &Options<'_>) -> String {
    let mut out = Vec::new();
    let error = bookland_audit::fix(input(file), options, &mut out, &mut |_| Ok(()))
        .expect_err("a refusal");
    assert!(out.is_empty());
    error.to_string()
}

#[test]
fn a_dump_is_searched_as_text() {
    let dump = format!("INSERT INTO b VALUES ('{ISBN}');");
    let found = bookland_audit::find(input(dump), &Options::default(), &mut |_| Ok(()));
    assert_eq!(found.unwrap().counts.valid, 1);
}

#[test]
fn pica_is_never_rewritten_as_a_table() {
    let mut options = Options::default();
    (options.columns, options.form) = (vec!["A".into()], Some(Form::Hyphenated));
    for pica in [
        "SET: S2 [1] TTL: 1   PPN: 0306406152\n\nEingabe: 1\n2000 978-0-306-40615-7\n",
        "003@ $00306406152\n004A $09780306406157\n036E/01 $a\"Tides\"\n",
        "003@ ƒ00306406152\n004A ƒ09780306406157\n",
        "003@ \x1f00306406152\x1e004A \x1f09780306406157\x1e\n",
    ] {
        assert!(refusal(pica, &options).contains("it is a PICA+ file"), "{pica}");
    }
    let view = "SET: S2 [1] TTL: 1   PPN: 0306406152\n\nEingabe: 1\n2000 978-0-306-40615-7\n";
    assert!(refusal(view, &Options::default()).contains("it is PICA3"));
    check(format!("shelf,isbn\n004A $5,{ISBN}\n"));
}
