"""Packs the Library of Congress's MARC-8 code tables, as pymarc carries them.

Usage: marc8_table.py crates/bookland-formats/src/marc/marc8.bin

An entry has seven bytes: the final byte of the set's escape sequence, the code without its
high bits (three bytes), and the Unicode scalar (three bytes, the top bit marking a diacritic).
"""

import importlib
import sys
from pathlib import Path


def main() -> None:
    mapping = importlib.import_module("pymarc.marc8_mapping")
    entries = {}
    for final, codes in mapping.CODESETS.items():
        for code, (scalar, combining) in codes.items():
            if code & 0x7F7F7F > 0x20:
                key = bytes([final]) + (code & 0x7F7F7F).to_bytes(3, "big")
                entries[key] = (scalar | combining << 23).to_bytes(3, "big")
    Path(sys.argv[1]).write_bytes(b"".join(key + entries[key] for key in sorted(entries)))


if __name__ == "__main__":
    main()
