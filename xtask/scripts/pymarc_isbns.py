"""Prints each record's 020 $a values as pymarc reads them, one record to a line.

Usage: pymarc_isbns.py FILE.mrc
"""

import importlib
import sys
from pathlib import Path


def main() -> None:
    pymarc = importlib.import_module("pymarc")
    with Path(sys.argv[1]).open("rb") as file:
        for record in pymarc.MARCReader(file, hide_utf8_warnings=True):
            if record is None:
                sys.exit("pymarc cannot read a record")
            fields = record.get_fields("020")
            print(
                *(value for field in fields for value in field.get_subfields("a")),
                sep="\t",
            )


if __name__ == "__main__":
    main()
