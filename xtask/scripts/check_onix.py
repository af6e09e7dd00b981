"""Holds an ONIX export against the feed that it came from, or against EDItEUR's strict rules.

Usage: check_onix.py kept SCHEMAS FEED EXPORT
       check_onix.py strict SCHEMAS EXPORT...
SCHEMAS is the corpus's folder onix-schema. Each command prints one JSON object.
"""

import html
import importlib
import json
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

XS = "{http://www.w3.org/2001/XMLSchema}"

# The path of an element within its product, and its text.
Value = tuple[str, str]


def reference_names(schemas: Path) -> dict[str, str]:
    """The reference name of each short tag."""
    names = {}
    for release in ("3.0", "3.1"):
        schema = ElementTree.parse(schemas / release / f"ONIX_BookProduct_{release}_short.xsd")
        for element in schema.getroot().findall(f"{XS}element"):
            name = element.find(f".//{XS}attribute[@name='refname']//{XS}enumeration")
            if name is not None:
                names[element.attrib["name"]] = name.attrib["value"]
    return names


def words(element: ElementTree.Element) -> str:
    """Its text without markup or spaces, since the same markup can be written in several ways."""
    text = html.unescape(re.sub(r"<[^>]*>", "", "".join(element.itertext())))
    return "".join(text.split())


class Feed:
    def __init__(self, names: dict[str, str]) -> None:
        self.names = names
        self.known = set(names.values())

    def name(self, element: ElementTree.Element) -> str:
        tag = element.tag.rpartition("}")[2]
        return self.names.get(tag, tag)

    def values(self, parent: ElementTree.Element, path: str) -> Iterator[Value]:
        for child in parent:
            place = f"{path}/{self.name(child)}"
            if any(self.name(inner) in self.known for inner in child):
                yield from self.values(child, place)
            elif text := words(child):
                # A decimal comma is not valid, and goes out as a point.
                yield place, re.sub(r"^(\d+),(\d\d)$", r"\1.\2", text)
            # Release 3.1 has only an attribute for this element.
            if date_format := child.get("dateformat"):
                yield f"{path}/DateFormat", date_format

    def products(self, file: Path) -> dict[str, Counter[Value]]:
        """The values of each live product, by its reference."""
        found = {}
        for product in ElementTree.parse(file).getroot():
            if self.name(product) == "Product":
                values = list(self.values(product, ""))
                head = dict(values)
                if head.get("/NotificationType") != "05":
                    found[head["/RecordReference"]] = Counter(values)
        return found


def kept(schemas: Path, feed: Path, export: Path) -> dict[str, Any]:
    reader = Feed(reference_names(schemas))
    sent, written = reader.products(feed), reader.products(export)
    lost: Counter[str] = Counter()
    for reference, values in sent.items():
        for (place, _), count in (values - written.get(reference, Counter())).items():
            lost[place] += count
    return {
        "values": sum(values.total() for values in sent.values()),
        "lost": dict(lost.most_common()),
        "absent": sorted(sent.keys() - written.keys()),
    }


def strict(schemas: Path, exports: list[str]) -> dict[str, Any]:
    """For each file, how often each rule is broken."""
    xmlschema = importlib.import_module("xmlschema")
    path = schemas / "strict" / "ONIX_BookProduct_3.0_reference_strict.xsd"
    schema = xmlschema.XMLSchema11(str(path))

    def rule(error: Any) -> str:
        return str(getattr(error.validator, "id", None) or error.reason)

    return {name: Counter(map(rule, schema.iter_errors(name))) for name in exports}


if __name__ == "__main__":
    command, folder, *files = sys.argv[1:]
    if command == "kept":
        print(json.dumps(kept(Path(folder), Path(files[0]), Path(files[1]))))
    else:
        print(json.dumps(strict(Path(folder), files)))
