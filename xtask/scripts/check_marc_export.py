"""Reads MARC exports with pymarc, and holds them against the register that they came from.

Usage: check_marc_export.py FOLDER...
Each folder has out.marc21, out.marcxml and list.jsonl, the output of `bookland list --json`.
"""

import importlib
import json
import logging
import sys
import warnings
from pathlib import Path
from typing import Any

pymarc = importlib.import_module("pymarc")


def facts(record: Any) -> tuple[str, str, str]:
    """The number, the title and the language."""
    fixed = record["008"].data
    if len(fixed) != 40:
        sys.exit(f"field 008 has {len(fixed)} characters: {fixed!r}")
    (number,) = (v for f in record.get_fields("020", "022", "024") for v in f.get_subfields("a"))
    return number.replace("-", ""), record["245"]["a"], fixed[35:38]


def expected(folder: Path) -> list[tuple[str, str, str]]:
    entries = map(json.loads, (folder / "list.jsonl").read_bytes().splitlines())
    return [
        (
            entry["id"],
            entry["title"],
            entry["record"]["title"].get("languages", ["und"])[0],
        )
        for entry in entries
        if not entry["withdrawn"]
    ]


def check(folder: Path) -> int:
    with (folder / "out.marc21").open("rb") as file:
        binary = list(pymarc.MARCReader(file))
    if any(record is None for record in binary):
        sys.exit(f"{folder}: pymarc cannot read a record")
    xml = pymarc.parse_xml_to_array(str(folder / "out.marcxml"), strict=True)
    if [facts(record) for record in binary] != expected(folder):
        sys.exit(f"{folder}: the MARC file does not say what the register does")
    if [it.as_dict()["fields"] for it in binary] != [it.as_dict()["fields"] for it in xml]:
        sys.exit(f"{folder}: MARCXML and ISO 2709 differ")
    return len(binary)


class Fail(logging.Handler):
    """pymarc only logs a missing indicator."""

    def emit(self, record: logging.LogRecord) -> None:
        sys.exit(record.getMessage())


def main() -> None:
    warnings.simplefilter("error")
    logging.getLogger("pymarc").addHandler(Fail())
    print(sum(check(Path(folder)) for folder in sys.argv[1:]))


if __name__ == "__main__":
    main()
