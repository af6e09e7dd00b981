"""Compares `bookland` with python-stdnum and epcpy on seeded random identifiers.

Usage: compare_identifiers.py PATH-TO-BOOKLAND

DIFFERENCES and UNASSIGNED are the deliberate differences. The run fails if one ends.
"""

import json
import os
import random
import string
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from typing import Any

from epcpy.epc_schemes.sgtin import SGTIN, SGTINFilterValue
from stdnum import ean, isan, isbn, ismn, isni, isrc, issn, luhn
from stdnum.iso7064 import mod_11_2, mod_37_36

SAMPLES = 1500
HEX = "0123456789ABCDEF"
SERIAL_CHARACTERS = string.ascii_letters + string.digits + "!'()*+,-.:;=_"
ESCAPED_IN_URI = '"%&/<>?'
# Groups whose rules have stood for years, so that the two copies of the range data agree.
SETTLED_GROUPS = ["9784", "97882", "97887", "978951", "978972", "9789979", "97910"]

# The kind, a value, whether stdnum takes it, whether Bookland does, and why they differ.
DIFFERENCES: list[tuple[str, str, Callable[[str], bool], bool, bool, str]] = [
    ("isbn", "9790041811529", isbn.is_valid, True, False, "979-0 is the ISMN's"),
    ("isbn", "340013818", isbn.is_valid, True, False, "nine digits need the label SBN"),
    ("isbn", "0385133553 (v. 2)", isbn.is_valid, False, True, "qualifiers are read"),
    ("isbn", "978030640615751995", isbn.is_valid, False, True, "add-ons are read"),
    ("issn", "9770317847001", issn.is_valid, False, True, "the 977 form is read"),
    ("isrc", "AA-6Q7-20-00047", isrc.is_valid, False, True, "no list of countries"),
]

# stdnum puts in what hyphens it can. Bookland puts in none, since the parts are not known.
UNASSIGNED = "9786400042628"

rng = random.Random(2108)


def run(arguments: Sequence[str], values: Sequence[str]) -> list[str]:
    """The lines that the command prints, with the bundled range data."""
    with tempfile.TemporaryDirectory() as home:
        environment = {**os.environ, "HOME": home, "XDG_DATA_HOME": home}
        environment.pop("BOOKLAND_RANGES", None)
        done = subprocess.run(
            [sys.argv[1], *arguments],
            input="\n".join(values),
            capture_output=True,
            encoding="utf-8",
            env=environment,
            check=False,
        )
    lines = done.stdout.splitlines()
    if done.returncode not in (0, 1) or len(lines) != len(values):
        sys.exit(f"{arguments} gave {len(lines)} lines: {done.stderr[:500]}")
    return lines


def accepts(kind: str, values: Sequence[str]) -> list[bool]:
    """Whether the digits as written are a sound identifier of the kind."""
    lines = run(["convert", "--json", "--to", "compact", "--kind", kind], values)
    faults = {"check-digit", "wrong-kind", "stale-check-digit"}
    return [
        finding["id"] is not None and not faults & {note["code"] for note in finding["notes"]}
        for finding in map(json.loads, lines)
    ]


def agree(what: str, values: Sequence[str], ours: Sequence[Any], theirs: Sequence[Any]) -> None:
    for value, one, other in zip(values, ours, theirs, strict=True):
        if one != other:
            sys.exit(f"{what}: for {value} Bookland gives {one}, the oracle {other}")
    print(f"{what}: {len(values)} agree")


def draw(length: int, alphabet: str = string.digits, start: str = "") -> str:
    return start + "".join(rng.choices(alphabet, k=length - len(start)))


def with_ean_check(body: str) -> str:
    return body + ean.calc_check_digit(body)


def make_isbn() -> str:
    start = rng.choice(["978", "978", "9791", "9798"])
    whole = with_ean_check(draw(12, start=start))
    return isbn.to_isbn10(whole) if start == "978" and rng.random() < 0.5 else whole


def make_ismn() -> str:
    whole = with_ean_check(draw(12, start="9790"))
    return rng.choice([whole, "M" + whole[4:]])


def make_issn() -> str:
    body = draw(7)
    return body + issn.calc_check_digit(body)


def make_isni() -> str:
    body = draw(15, start="0")
    return body + mod_11_2.calc_check_digit(body)


def make_isan(start: str = "") -> str:
    work, version = draw(16, HEX, start), draw(8, HEX)
    short = work + mod_37_36.calc_check_digit(work)
    return rng.choice([short, short + version + mod_37_36.calc_check_digit(work + version)])


def make_isli() -> str:
    body = draw(rng.randint(16, 31), start="1")
    return body + luhn.calc_check_digit(body + "0")


def is_isli(value: str) -> bool:
    return value[-1] == luhn.calc_check_digit(value[:-1] + "0")


def damaged(value: str) -> str:
    """The value with one digit drawn again. The first four stay, since they say the kind."""
    at = rng.randrange(4, len(value))
    return value[:at] + draw(1) + value[at + 1 :]


def compare_checks() -> None:
    kinds: list[tuple[str, Callable[[], str], Callable[[str], bool]]] = [
        ("isbn", make_isbn, isbn.is_valid),
        ("ismn", make_ismn, ismn.is_valid),
        ("issn", make_issn, issn.is_valid),
        (
            "gtin",
            lambda: with_ean_check(draw(rng.choice([7, 11, 12, 13]))),
            ean.is_valid,
        ),
        ("isni", make_isni, isni.is_valid),
        ("isan", make_isan, isan.is_valid),
        ("isrc", lambda: draw(5, HEX, "GB") + draw(7), isrc.is_valid),
        ("isli", make_isli, is_isli),
    ]
    for kind, make, is_valid in kinds:
        values = [make() for _ in range(SAMPLES)]
        values += [damaged(value) for value in values[: SAMPLES // 5]]
        agree(kind, values, accepts(kind, values), [is_valid(one) for one in values])


def compare_forms() -> None:
    books = [with_ean_check(draw(12, start=rng.choice(SETTLED_GROUPS))) for _ in range(SAMPLES)]
    books = [book for book in books if all(isbn.split(book))]
    older = [book for book in books if book.startswith("978")]
    forms: list[tuple[str, list[str], Callable[[str], str]]] = [
        ("hyphenated", books, isbn.format),
        ("isbn10", older, isbn.to_isbn10),
        ("isbn13", [isbn.to_isbn10(book) for book in older], isbn.to_isbn13),
        ("hyphenated", [make_ismn() for _ in range(SAMPLES)], ismn.format),
        ("ean", [issn.format(make_issn()) for _ in range(SAMPLES)], issn.to_ean),
        ("hyphenated", [make_isan(start="A") for _ in range(SAMPLES)], isan.format),
    ]
    for form, values, convert in forms:
        ours = run(["convert", "--to", form], values)
        agree(f"to {form}", values, ours, [convert(value) for value in values])


def make_sgtin(numeric: bool) -> SGTIN:
    digits, company = draw(13, start=rng.choice("012345678")), rng.randint(6, 12)
    serial = str(rng.randrange(2 ** rng.randint(1, 38)))
    if not numeric:
        # epcpy misreads an escape that more characters follow, so each stands last.
        last = rng.choice(["a", *(f"%{ord(one):02X}" for one in ESCAPED_IN_URI)])
        serial = draw(rng.randint(1, 19), SERIAL_CHARACTERS) + last
    return SGTIN(f"urn:epc:id:sgtin:{digits[:company]}.{digits[company:]}.{serial}")


def compare_tags() -> None:
    schemes = SGTIN.BinaryCodingScheme
    for form, scheme in [
        ("sgtin-96", schemes.SGTIN_96),
        ("sgtin-198", schemes.SGTIN_198),
    ]:
        copies = [make_sgtin(form == "sgtin-96") for _ in range(SAMPLES // 3)]
        filters = rng.choices(list(SGTINFilterValue), k=len(copies))
        pairs = list(zip(copies, filters, strict=True))
        tags = [copy.tag_uri(scheme, value) for copy, value in pairs]
        hexes = [copy.hex(binary_coding_scheme=scheme, filter_value=value) for copy, value in pairs]
        for target, values, theirs in [
            (form, tags, hexes),
            ("sgtin-tag", hexes, tags),
            ("sgtin", hexes, [copy.epc_uri for copy in copies]),
            ("element-string", tags, [copy.gs1_element_string() for copy in copies]),
        ]:
            ours = run(["convert", "--to", target], values)
            agree(f"{form} to {target}", values, ours, theirs)


def confirm_differences() -> None:
    for kind, value, is_valid, theirs, ours, reason in DIFFERENCES:
        if (is_valid(value), accepts(kind, [value])[0]) != (theirs, ours):
            sys.exit(f"{value} is no longer a difference ({reason})")
        print(f"differs on purpose: {value}: {reason}")
    ours_split = run(["convert", "--to", "hyphenated"], [UNASSIGNED])[0]
    if ours_split or "-" not in isbn.format(UNASSIGNED):
        sys.exit(f"{UNASSIGNED} is no longer a difference")
    print(f"differs on purpose: {UNASSIGNED}: an unassigned range gets no hyphens")


if __name__ == "__main__":
    compare_checks()
    compare_forms()
    compare_tags()
    confirm_differences()
