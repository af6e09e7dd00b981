"""Valid numbers as values, and their barcodes."""

import json
import warnings
from dataclasses import dataclass, field, fields
from typing import Literal, overload

from . import _native
from ._findings import BooklandWarning


@dataclass(frozen=True, order=True, init=False, repr=False)
class _Value:
    id: str
    display: str = field(compare=False)
    check_digit: str = field(compare=False)

    def _read(self, text: str, scheme: str) -> None:
        parts = json.loads(_native.parts(text, scheme))
        parts["item"] = parts["publication"]
        for each in fields(self):
            object.__setattr__(self, each.name, parts[each.name])

    def __str__(self) -> str:
        return self.id

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.display!r})"


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Isbn(_Value):
    """A valid ISBN, from any way of writing it. One that starts 979 has no `isbn10`."""

    prefix: str
    group: str
    registrant: str
    publication: str
    agency: str
    isbn10: str | None

    def __init__(self, text: str) -> None:
        self._read(text, "isbn")


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Ismn(_Value):
    """A valid ISMN, from any way of writing it."""

    registrant: str
    item: str

    def __init__(self, text: str) -> None:
        self._read(text, "ismn")


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Issn(_Value):
    """A valid ISSN, from any way of writing it."""

    def __init__(self, text: str) -> None:
        self._read(text, "issn")


@overload
def barcode(
    value: str | Isbn | Ismn | Issn,
    format: Literal["svg"] = "svg",
    *,
    price: str | None = None,
    addon: str | None = None,
    preset: str | None = None,
    scale: float | None = None,
    dpi: int | None = None,
) -> str: ...


@overload
def barcode(
    value: str | Isbn | Ismn | Issn,
    format: Literal["pdf", "eps", "png"],
    *,
    price: str | None = None,
    addon: str | None = None,
    preset: str | None = None,
    scale: float | None = None,
    dpi: int | None = None,
) -> bytes: ...


def barcode(
    value: str | Isbn | Ismn | Issn,
    format: str = "svg",
    *,
    price: str | None = None,
    addon: str | None = None,
    preset: str | None = None,
    scale: float | None = None,
    dpi: int | None = None,
) -> str | bytes:
    """Artwork for an ISBN, ISMN, ISSN or EAN-13: text for SVG, and bytes for the other formats."""
    options = ["" if it is None else str(it) for it in (price, addon, preset, scale, dpi)]
    artwork, notes = _native.barcode(str(value), format, options)
    for note in notes:
        warnings.warn(note, BooklandWarning, stacklevel=2)
    return artwork.decode() if format.lower() == "svg" else artwork
