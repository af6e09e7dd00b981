"""Writes what Bookland knows of the ONIX schemas.

Usage: onix_grammar.py SCHEMA_FOLDER crates/bookland-formats/src/onix/data

tags.txt has each reference name, and its short tag unless that is the name in lower case.
codes.txt has each code list. 3.0.txt has a line for each element, with tabs between its name, its
attributes, what it holds and what may not repeat in it. 3.1.txt has the lines that differ.
"""

import re
import sys
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

XS = "{http://www.w3.org/2001/XMLSchema}"
PARTICLES = {f"{XS}{name}" for name in ("element", "group", "sequence", "choice")}


def top_level(schema: Path, kind: str) -> dict[str, Element]:
    return {it.attrib["name"]: it for it in ElementTree.parse(schema).getroot().findall(XS + kind)}


def short_tags(schema: Path) -> dict[str, str]:
    found = {}
    for name, element in top_level(schema, "element").items():
        for attribute in element.iter(f"{XS}attribute"):
            if attribute.get("name") == "shortname":
                listed = [each.attrib["value"] for each in attribute.iter(f"{XS}enumeration")]
                found[attribute.get("fixed") or listed[0]] = name
    return found


def model(particle: Element, groups: dict[str, Element]) -> str:
    """A regular expression over the names of elements."""
    if particle.tag == f"{XS}element":
        text = particle.get("ref") or particle.attrib["name"]
    else:
        holder = groups[particle.attrib["ref"]] if particle.tag == f"{XS}group" else particle
        parts = [model(it, groups) for it in holder if it.tag in PARTICLES]
        joint = " | " if particle.tag == f"{XS}choice" else " "
        text = parts[0] if len(parts) == 1 else f"( {joint.join(parts)} )"
    least, most = particle.get("minOccurs", "1"), particle.get("maxOccurs", "1")
    if most == "unbounded":
        return f"{text} {'*' if least == '0' else '+'}"
    return " ".join([text] * int(least) + [f"{text} ?"] * (int(most) - int(least)))


def value_type(name: str, types: dict[str, Element]) -> str:
    """Figures are named by what they allow, since the releases give one name to different types."""
    rule = types[name].find(f"{XS}restriction") if name in types else None
    base = "" if rule is None else rule.get("base", "").removeprefix("xs:")
    facets = set() if rule is None else {it.tag.removeprefix(XS) for it in rule}
    if base == "decimal" and "maxInclusive" in facets:
        return "Percent"
    if base == "decimal":
        return "DecimalOverZero" if "minExclusive" in facets else "Decimal"
    counts = {"int": "Integer", "nonNegativeInteger": "Count", "positiveInteger": "CountOverZero"}
    return counts.get(base, name.removeprefix("dt."))


def content(element: Element, groups: dict[str, Element], types: dict[str, Element]) -> str:
    kind = element.find(f"{XS}complexType")
    assert kind is not None
    particles = [model(it, groups) for it in kind if it.tag in PARTICLES]
    if particles:
        return f"( {' '.join(particles)} )"
    extension = kind.find(f"*/{XS}extension")
    return "Flag" if extension is None else value_type(extension.attrib["base"], types)


def unique(element: Element) -> str:
    """Each rule as `Child/Key/Key`, where a key is a child of that, `.` or `@language`."""
    rules = []
    for rule in element.findall(f"{XS}unique"):
        paths = [it.attrib["xpath"].replace("onix:", "") for it in rule if "xpath" in it.attrib]
        rules.append("/".join(paths))
    return " ".join(rules)


def grammar(schema: Path) -> dict[str, str]:
    groups, types = top_level(schema, "group"), top_level(schema, "simpleType")
    elements, lines = top_level(schema, "element"), {}
    # Release 3.1 declares the licence where it is used, by a type that extends another.
    if licence_types := top_level(schema, "complexType").values():
        elements["EpubLicense"] = Element(f"{XS}element")
        kind = ElementTree.SubElement(elements["EpubLicense"], f"{XS}complexType")
        kind.extend(part for it in licence_types for part in it.iter(f"{XS}sequence"))
    for name, element in elements.items():
        named = [it.attrib["ref"] for it in element.iter(f"{XS}attributeGroup")]
        attributes = [it.removesuffix("Attribute") for it in named if it != "generalAttributes"]
        cells = [name, " ".join(attributes), content(element, groups, types), unique(element)]
        lines[name] = "\t".join(cells).rstrip()
    return lines


def write(file: Path, lines: list[str]) -> None:
    file.write_text("".join(f"{line}\n" for line in sorted(lines)), encoding="utf-8")


def main() -> None:
    schemas, out = Path(sys.argv[1]), Path(sys.argv[2])
    tags: dict[str, str] = {}
    for schema in sorted(schemas.glob("*/*[0-9]_reference.xsd")):
        tags.update(short_tags(schema))
    write(
        out / "tags.txt", [it if tag == it.lower() else f"{it} {tag}" for tag, it in tags.items()]
    )

    old, new = (
        grammar(schemas / it / f"ONIX_BookProduct_{it}_reference.xsd") for it in ("3.0", "3.1")
    )
    write(out / "3.0.txt", list(old.values()))
    changed = [line for name, line in new.items() if old.get(name) != line]
    write(out / "3.1.txt", changed + [name for name in old if name not in new])

    used = set(re.findall(r"List\d+", " ".join([*old.values(), *new.values()])))
    used |= {f"List{number}" for number in (3, 14, 34, 49, 55, 74, 91, 121)}
    lists = top_level(schemas / "3.1/ONIX_BookProduct_CodeLists.xsd", "simpleType")
    codes = {
        it: [code.attrib["value"] for code in lists[it].iter(f"{XS}enumeration")] for it in used
    }
    write(out / "codes.txt", [" ".join([name, *values]) for name, values in codes.items()])


if __name__ == "__main__":
    main()
