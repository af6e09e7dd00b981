"""Checks `bookland` against workbooks from four other libraries. Usage: workbooks.py BOOKLAND"""

import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import openpyxl
import xlwt  # type: ignore[import-untyped]
from odf import opendocument, table, text  # type: ignore[import-untyped]
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from pyxlsbwriter import XlsbWriter  # type: ignore[import-untyped]

ROWS: list[list[str | int]] = [
    ["Spring list"],
    [],
    ["Title", "ISBN-10", "ISBN-13"],
    ["A", 439023483, 9780439023480],
    ["B", "0306406152", 9780306406157],
    ["C", "n/a", "978-0-571-08989-6"],
]
EXPECTED = [
    (4, "ISBN-10", "repairable", "9780439023481"),
    (4, "ISBN-13", "repairable", "9780439023481"),
    (5, "ISBN-10", "valid", "9780306406157"),
    (5, "ISBN-13", "valid", "9780306406157"),
    (6, "ISBN-13", "invalid", None),
]


def bookland(*args: str | Path, status: int) -> subprocess.CompletedProcess[str]:
    run = subprocess.run([sys.argv[1], *args], capture_output=True, text=True, check=False)
    assert run.returncode == status, run
    return run


def write_xlsx(path: Path) -> None:
    book = openpyxl.Workbook()
    book.worksheets[0].append(["Totals", "=COUNTA(Books!A4:A6)"])
    sheet = book.create_sheet("Books")
    for row in ROWS:
        sheet.append(row)
    sheet.merge_cells("A1:C1")
    sheet.column_dimensions["B"].width = 31
    sheet["B4"].font = Font(bold=True)
    sheet["B4"].fill = PatternFill("solid", fgColor="FFFF00")
    sheet["B4"].comment = Comment("From the old system", "Stock")
    sheet["D4"] = "=LEN(A4)"
    book.save(path)


def write_xls(path: Path) -> None:
    book = xlwt.Workbook()
    sheet = book.add_sheet("Books")
    for number, row in enumerate(ROWS):
        for column, value in enumerate(row):
            sheet.write(number, column, value)
    book.save(str(path))


def write_xlsb(path: Path) -> None:
    with XlsbWriter(str(path)) as book:
        book.add_sheet("Books")
        book.write_sheet([[*row, "", "", ""][:3] for row in ROWS])


def write_ods(path: Path) -> None:
    book = opendocument.OpenDocumentSpreadsheet()
    sheet = table.Table(name="Books")
    for row in ROWS:
        cells = table.TableRow()
        for value in row or [""]:
            if isinstance(value, int):
                cell = table.TableCell(valuetype="float", value=value)
            else:
                cell = table.TableCell(valuetype="string")
            cell.addElement(text.P(text=str(value)))
            cells.addElement(cell)
        sheet.addElement(cells)
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


def check_reading(path: Path) -> None:
    findings = map(json.loads, bookland("check", "--json", path, status=1).stdout.splitlines())
    found = [(f["record"], f["field"], f["status"], f["id"]) for f in findings]
    assert found == EXPECTED, (path, found)


def check_mending(path: Path, mended: Path) -> None:
    bookland("fix", path, "-o", mended, status=1)
    sheet = openpyxl.load_workbook(mended)["Books"]
    assert [cell.value for cell in sheet[4]] == [
        "A",
        "0439023483",
        "9780439023481",
        "=LEN(A4)",
    ]
    assert sheet["C5"].value == 9780306406157
    assert sheet["B4"].font.bold and sheet["B4"].fill.fgColor.rgb == "00FFFF00"
    assert sheet["B4"].comment and sheet.column_dimensions["B"].width == 31
    assert "A1:C1" in sheet.merged_cells
    with zipfile.ZipFile(path) as before, zipfile.ZipFile(mended) as after:
        assert before.namelist() == after.namelist()
        changed = [name for name in before.namelist() if before.read(name) != after.read(name)]
        assert changed == ["xl/worksheets/sheet2.xml"], changed


def check_report(folder: Path) -> None:
    (folder / "list.csv").write_text("isbn\n=1+1\n439023483\n")
    bookland("check", folder / "list.csv", "--report", folder / "report.xlsx", status=1)
    values = openpyxl.load_workbook(folder / "report.xlsx").worksheets[0]["E"][1:]
    assert [(cell.value, cell.data_type) for cell in values] == [
        ("=1+1", "s"),
        ("439023483", "s"),
    ]


def check_swollen_workbook(path: Path, swollen: Path) -> None:
    with (
        zipfile.ZipFile(path) as before,
        zipfile.ZipFile(swollen, "w", zipfile.ZIP_DEFLATED) as out,
    ):
        for name in before.namelist():
            out.writestr(name, before.read(name) + b" " * (2**28 if "sheet2" in name else 0))
    assert "limit" in bookland("check", swollen, status=2).stderr


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for ending, write in [
            ("xlsx", write_xlsx),
            ("xls", write_xls),
            ("xlsb", write_xlsb),
            ("ods", write_ods),
        ]:
            write(folder / f"books.{ending}")
            check_reading(folder / f"books.{ending}")
        for ending in ["xls", "xlsb", "ods"]:
            refusal = bookland("fix", folder / f"books.{ending}", "-o", folder / "out", status=2)
            assert "save it as XLSX" in refusal.stderr
        check_mending(folder / "books.xlsx", folder / "mended.xlsx")
        check_report(folder)
        check_swollen_workbook(folder / "books.xlsx", folder / "swollen.xlsx")


if __name__ == "__main__":
    main()
