"""Reads tidied MARC with pymarc, beside the same file that was only mended.

Usage: check_marc_tidy.py FOLDER...   (each with the files `plain` and `tidy`)
"""

import importlib
import io
import json
import logging
import re
import sys
from collections import Counter
from pathlib import Path
from typing import Any

pymarc = importlib.import_module("pymarc")
isbn = importlib.import_module("stdnum.isbn")
TIDIED = ("010", "011", "013", "016", "020", "022", "024", "072", "073")


def read(path: Path) -> tuple[str, list[Any]]:
    data = path.read_bytes()
    start = data.lstrip(b"\xef\xbb\xbf \r\n")[:1]
    if start == b"<":
        return "MARCXML", pymarc.parse_xml_to_array(io.BytesIO(data))
    if start == b"=":
        return "text", list(pymarc.MARCMakerReader(io.StringIO(data.decode("latin-1"), None)))
    if start == b"{":
        records = json.dumps([json.loads(line) for line in data.splitlines()])
        return "JSON", list(pymarc.JSONReader(records))
    return "ISO 2709", list(pymarc.MARCReader(data, to_unicode=False, permissive=True))


def text(value: str | bytes) -> str:
    return value if isinstance(value, str) else value.decode("latin-1")


def words(field: Any) -> str:
    """A field's values without their codes and spaces, which tidying does not change."""
    if field.is_control_field():
        return text(field.data)
    return "".join(text(subfield.value) for subfield in field.subfields).replace(" ", "")


def compare(before: Any, after: Any, steps: Counter[str]) -> None:
    kept = [(field.tag, words(field)) for field in before.fields]
    for field in after.fields:
        if kept and kept[0] == (field.tag, words(field)):
            kept.pop(0)
        else:
            twin = text(field.subfields[0].value)
            assert field.tag in ("020", "010") and isbn.isbn_type(twin) == "ISBN13", twin
            assert isbn.compact(twin)[3:12] in re.sub(r"\D", "", "0" + kept[0][1]), twin
            steps["added"] += 1
    assert not kept, kept[0]
    others = [
        [field.subfields for field in record.fields if field.tag not in TIDIED]
        for record in (before, after)
    ]
    assert others[0] == others[1]
    for name, code in (("split", "q"), ("moved", "z")):
        old, new = (
            sum(len(field.get_subfields(code)) for field in record.get_fields("020"))
            for record in (before, after)
        )
        steps[name] += new - old


def main() -> None:
    logging.disable()
    steps: dict[str, Counter[str]] = {}
    for folder in map(Path, sys.argv[1:]):
        try:
            syntax, plain = read(folder / "plain")
        except pymarc.exceptions.PymarcException:
            continue
        tidy = read(folder / "tidy")[1]
        # It stops at a wrong length in a leader, which a changed record no longer has.
        assert len(tidy) >= len(plain)
        for before, after in zip(plain, tidy, strict=False):
            if before is not None:
                compare(before, after, steps.setdefault(syntax, Counter()))
    for syntax in ("ISO 2709", "MARCXML", "text", "JSON"):
        assert steps[syntax]["added"] and steps[syntax]["split"], syntax
        print(f"pymarc read tidied {syntax}: {dict(steps[syntax])}")
    assert steps["ISO 2709"]["moved"]


if __name__ == "__main__":
    main()
