"""Lists the ONIX short tags beside their reference names.

Usage: onix_tags.py SCHEMA_FOLDER > crates/bookland-formats/src/onix/tags.txt

A line holds a reference name, then its short tag unless that is the name in lower case.
"""

import sys
from pathlib import Path
from xml.etree import ElementTree

XS = "{http://www.w3.org/2001/XMLSchema}"


def pairs(schema: Path) -> dict[str, str]:
    """The reference name of each short tag in one schema."""
    found = {}
    for element in ElementTree.parse(schema).getroot().findall(f"{XS}element"):
        for attribute in element.iter(f"{XS}attribute"):
            if attribute.get("name") == "shortname":
                listed = [
                    each.attrib["value"] for each in attribute.iter(f"{XS}enumeration")
                ]
                found[attribute.get("fixed") or listed[0]] = element.attrib["name"]
    return found


def main() -> None:
    names: dict[str, str] = {}
    for schema in sorted(Path(sys.argv[1]).glob("*/*[0-9]_reference.xsd")):
        names.update(pairs(schema))
    lines = [
        name if tag == name.lower() else f"{name} {tag}" for tag, name in names.items()
    ]
    print("\n".join(sorted(lines)))


if __name__ == "__main__":
    main()
