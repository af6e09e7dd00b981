"""Lists the short tags of the ONIX elements that Bookland reads, and of no others.

Usage: onix_tags.py SCHEMA_FOLDER > crates/bookland-formats/src/onix/tags.txt

A line holds a reference name, then its short tag unless that is the name in lower case.
"""

import re
import sys
from pathlib import Path
from xml.etree import ElementTree

XS = "{http://www.w3.org/2001/XMLSchema}"
SOURCE = Path(__file__).parents[2] / "crates/bookland-formats/src"
# These parties' identifiers are found by how their names end.
PARTIES = ["Imprint", "Name", "PersonName", "Publisher"]


def wanted() -> set[str]:
    """Every capitalised word in the readers' source."""
    source = " ".join(file.read_text(encoding="utf-8") for file in SOURCE.rglob("*.rs"))
    built = {party + end for party in PARTIES for end in ("Identifier", "IDType")}
    return built | set(re.findall(r"[A-Z][A-Za-z0-9]+", source))


def pairs(schema: Path) -> dict[str, str]:
    """The reference name of each short tag in one schema."""
    found = {}
    for element in ElementTree.parse(schema).getroot().findall(f"{XS}element"):
        for attribute in element.iter(f"{XS}attribute"):
            if attribute.get("name") == "shortname":
                listed = [each.attrib["value"] for each in attribute.iter(f"{XS}enumeration")]
                found[attribute.get("fixed") or listed[0]] = element.attrib["name"]
    return found


def main() -> None:
    names: dict[str, str] = {}
    for schema in sorted(Path(sys.argv[1]).glob("*/*[0-9]_reference.xsd")):
        names.update(pairs(schema))
    used = wanted()
    lines = [
        name if tag == name.lower() else f"{name} {tag}"
        for tag, name in names.items()
        if name in used
    ]
    print("\n".join(sorted(lines)))


if __name__ == "__main__":
    main()
