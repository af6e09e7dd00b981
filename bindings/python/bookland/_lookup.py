"""Public catalogues."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from . import _native
from ._values import Isbn, Ismn, Issn


@dataclass(frozen=True, slots=True)
class Answer:
    """What the sources say of a number, with the keys of `bookland lookup --json`."""

    id: str
    status: Literal["found", "not-found", "failed"]
    source: str | None
    record: dict[str, Any] | None
    editions: list[dict[str, Any]]
    near: dict[str, Any] | None = None
    error: str | None = None
    notes: list[str] = field(default_factory=list)
    credit: str | None = None


def lookup(
    value: str | Isbn | Ismn | Issn,
    source: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] = "openlibrary",
    *,
    contact: str | None = None,
    timeout: float = 20,
) -> Answer:
    """Asks a catalogue, an address or a file what a valid number names. Several are asked in turn."""
    given = [source] if isinstance(source, str | os.PathLike) else source
    sources = [os.fspath(it) for it in given]
    files = [os.stat(it) for it in sources if os.path.isfile(it)]
    asking = {
        "sources": sources,
        "contact": contact or os.environ.get("BOOKLAND_CONTACT") or None,
        "google_key": os.environ.get("BOOKLAND_GOOGLE_KEY") or None,
        "milliseconds": int(timeout * 1000),
        "stamp": str([(it.st_dev, it.st_ino, it.st_size, it.st_mtime_ns) for it in files]),
    }
    return Answer(**json.loads(_native.lookup(str(value), asking)))
