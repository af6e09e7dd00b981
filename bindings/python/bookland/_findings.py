"""What is said of a value."""

import json
from dataclasses import dataclass
from typing import Any, Literal

from . import _native
from ._names import Kind


class BooklandWarning(UserWarning):
    """Advice on a barcode, or a remark on a file, such as a column that was not read."""


@dataclass(frozen=True, slots=True)
class Note:
    code: str
    message: str


@dataclass(frozen=True, slots=True)
class Finding:
    """What a value is, or what is wrong with it. One from a file or a text has its place too."""

    text: str
    status: Literal["valid", "repairable", "suspect", "invalid", "broken"]
    kind: Kind | None = None
    id: str | None = None
    display: str | None = None
    likely: str | None = None
    addon: str | None = None
    qualifier: str | None = None
    notes: tuple[Note, ...] = ()
    suggestions: tuple[str, ...] = ()
    file: str | None = None
    sheet: str | None = None
    part: str | None = None
    record: int | None = None
    field: str | None = None
    first_seen: dict[str, Any] | None = None
    marked_bad: bool = False
    replacement: str | None = None
    tidied: tuple[str, ...] = ()


def from_json(line: str | bytes) -> Finding:
    keys = json.loads(line)
    keys["notes"] = tuple(Note(**note) for note in keys["notes"])
    for name in ("suggestions", "tidied"):
        keys[name] = tuple(keys.get(name, ()))
    return Finding(**keys)


class InvalidIdentifier(ValueError):
    """A value that is not valid, or that lacks the form that was asked for."""

    def __init__(self, message: str, finding: Finding) -> None:
        super().__init__(message, finding)
        self.finding = finding

    def __str__(self) -> str:
        return str(self.args[0])


def invalid(message: str, finding: str) -> InvalidIdentifier:
    """The native module calls this."""
    return InvalidIdentifier(message, from_json(finding))


def diagnose(text: str, kind: Kind | None = None) -> Finding:
    """Says what a value is, or what is wrong with it. `kind`, such as "issn", is what to expect."""
    return from_json(_native.diagnose(text, kind or ""))
