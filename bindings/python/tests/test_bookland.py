"""The installed package. SHARED names the folder of cases and real files."""

import gzip
import json
import os
import pickle
import signal
import socket
import tempfile
import threading
import typing
import unittest
from pathlib import Path

import bookland
import pandas
import polars

SHARED = Path(os.environ["SHARED"])


class Values(unittest.TestCase):
    def test_the_shared_cases_hold_one_by_one_and_as_a_column(self):
        cases = [
            json.loads(line) for line in (SHARED / "cases/values.jsonl").read_bytes().splitlines()
        ]
        columns = bookland.diagnose_many([case["text"] for case in cases])
        for at, case in enumerate(cases):
            finding = bookland.diagnose(case["text"])
            lists = {"note": [it.code for it in finding.notes], "suggests": finding.suggestions}
            for key, value in case.items():
                self.assertIn(value, lists[key] if key in lists else [getattr(finding, key)], case)
            if columns["status"][at]:
                for key in ("status", "kind", "id", "display"):
                    self.assertEqual(columns[key][at], getattr(finding, key), case)
        self.assertGreater(len(cases), 50)

    def test_the_types_name_the_cores_words(self):
        for call, words in ((bookland.diagnose, bookland.Kind), (bookland.convert, bookland.Form)):
            with self.assertRaisesRegex(ValueError, f"one of {', '.join(typing.get_args(words))}$"):
                call("0306406152", "other")

    def test_no_string_raises(self):
        for text in ("", "\0", "\ud800", "é" * 100_000):
            self.assertEqual(bookland.diagnose(text).status, "invalid")
            self.assertFalse(bookland.is_valid(text))

    def test_values_findings_and_errors_pickle(self):
        isbn = bookland.Isbn("0-306-40615-2")
        for value in (isbn, bookland.Issn("00280836"), bookland.diagnose("0306406153")):
            self.assertEqual({pickle.loads(pickle.dumps(value))}, {value})
        with self.assertRaises(bookland.InvalidIdentifier) as caught:
            bookland.Isbn("0028-0836")
        self.assertEqual(pickle.loads(pickle.dumps(caught.exception)).finding.text, "0028-0836")
        self.assertLess(isbn, bookland.Isbn("9780571089895"))
        self.assertRaises(AttributeError, setattr, isbn, "id", "1")

    def test_range_data_is_replaced_only_by_sound_data(self):
        self.addCleanup(bookland.load_ranges)
        self.assertEqual(
            bookland.load_ranges(SHARED / "corpus/ranges/2012-07-18.xml"), "18 Jul 2012"
        )
        self.assertRaises(ValueError, bookland.load_ranges, SHARED / "corpus/ranges/truncated.xml")
        self.assertFalse(bookland.is_valid("9798602405453"))
        with self.assertWarns(bookland.BooklandWarning):
            self.assertTrue(bookland.barcode("9798602405453", "pdf").startswith(b"%PDF"))

    def test_columns_of_numbers_keep_their_gaps_and_narrow_floats_are_not_believed(self):
        cells = [9780306406157, None]
        for column in (
            [9780306406157.0, float("nan")],
            *(
                pandas.Series(cells, dtype=it, index=[7, 3])
                for it in ("float64", "Int64", "object")
            ),
            *(
                polars.Series(cells, dtype=it, strict=False)
                for it in (polars.Float64, polars.Int64)
            ),
        ):
            first, second = bookland.diagnose_many(column)["id"]
            self.assertTrue(first == "9780306406157" and pandas.isna(second), column)
        many = range(9780306400000, 9780906400000, 1_000_003)
        for column in (
            pandas.Series(many, dtype="float32"),
            polars.Series(many).cast(polars.Float32),
        ):
            self.assertEqual(set(bookland.diagnose_many(column)["status"]), {"invalid"})

    def test_a_column_of_numbers_gets_the_verdicts_of_a_file_of_them(self):
        [path] = SHARED.glob("corpus/*/goodbooks10k__books.csv")
        books = pandas.read_csv(path)
        rounded = bookland.diagnose_many(books["isbn13"])
        self.assertEqual(rounded["note"][0], "rounded")
        stripped = books["isbn"].dropna()
        with tempfile.NamedTemporaryFile(suffix=".csv") as file:
            stripped.to_csv(file.name, index=False)
            expected = [it.id or "" for it in bookland.check(file.name)]
        self.assertEqual(list(bookland.diagnose_many(stripped)["id"].fillna("")), expected)
        self.assertEqual(expected[0], "9780439023481")


class Files(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def test_a_check_streams_and_lets_other_threads_run(self):
        """Only Python writes to the pipe, and it holds the end back until a finding has come."""
        os.mkfifo(pipe := self.folder / "pipe")
        has_come, was_early = threading.Event(), []

        def write():
            with pipe.open("w") as out:
                out.write("isbn\n" + "0306406152\n" * 200_000)
                out.flush()
                was_early.append(has_come.wait(60))

        threading.Thread(target=write).start()
        findings = bookland.check(pipe)
        self.assertEqual(next(findings).record, 2)
        has_come.set()
        self.assertEqual((sum(1 for _ in findings), was_early), (199_999, [True]))

    def test_faults_are_raised_and_leave_no_file(self):
        self.assertRaises(FileNotFoundError, bookland.check, self.folder / "absent.csv")
        (source := self.folder / "a.csv").write_text("name\nA\n")
        self.assertRaises(ValueError, list, bookland.check(source))
        self.assertRaises(ValueError, bookland.fix, source, self.folder / "b.csv")
        self.assertEqual(list(self.folder.iterdir()), [source])
        source.write_text("TY  - BOOK\nSN  - 0306406152\n")
        self.assertEqual([it.status for it in bookland.check(source)], ["valid", "broken"])

    def test_a_file_is_a_catalogue(self):
        source = SHARED / "corpus/lookup/loc__one-record-020z.xml"
        self.assertEqual(
            bookland.lookup("9780316310277", source).record["title"]["title"], "The cruel prince"
        )
        self.assertEqual(bookland.lookup("9780316310284", source).near["why"], "cancelled")
        self.assertRaises(bookland.InvalidIdentifier, bookland.lookup, "9780316310278", source)

    def test_a_catalogue_that_has_changed_is_read_again(self):
        for title in ("First", "And second"):
            (source := self.folder / "a.csv").write_text(f"isbn,title\n0306406152,{title}\n")
            self.assertEqual(bookland.lookup("0306406152", source).record["title"]["title"], title)

    def test_a_signal_ends_the_wait_for_a_silent_server(self):
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with socket.create_server(("127.0.0.1", 0)) as server:
            lines = []

            def interrupt():
                lines.append(server.accept()[0])
                lines[0].recv(1 << 16)
                signal.raise_signal(signal.SIGINT)

            threading.Thread(target=interrupt).start()
            source = f"http://127.0.0.1:{server.getsockname()[1]}/sru"
            self.assertRaises(KeyboardInterrupt, bookland.lookup, "0306406152", source)
            with lines[0] as line:
                # Had the call run to its timeout, it would have hung up.
                self.assertRaises(BlockingIOError, line.recv, 1, socket.MSG_DONTWAIT)

    def test_a_copy_is_named_and_packed_as_by_the_command(self):
        (source := self.folder / "a.csv").write_text("n;isbn\n" + "1;0306406152\n" * 2000)
        self.assertRaisesRegex(ValueError, "misnamed", bookland.fix, source, self.folder / "b.xlsx")
        self.assertRaises(ValueError, bookland.fix, source, self.folder / "b.csv", to="sbn")
        out = self.folder / "b.csv.gz"
        changed = bookland.fix(
            source, out, to="isbn13", column=2, separator=";", encoding="latin-1"
        )
        self.assertEqual(
            gzip.decompress(out.read_bytes()), b"n;isbn\n" + b"1;9780306406157\n" * 2000
        )
        self.assertEqual([it.record for it in changed], list(range(2, 2002)))
        self.assertEqual(changed[::-1], list(pickle.loads(pickle.dumps(changed)))[::-1])
