"""Catalogues and running text."""

import os
import shutil
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

from . import _native
from ._findings import BooklandWarning, Finding, from_json


def _findings(batch: tuple[bytes, list[str]]) -> list[Finding]:
    lines, remarks = batch
    for remark in remarks:
        warnings.warn(remark, BooklandWarning, stacklevel=3)
    return [from_json(line) for line in lines.splitlines()]


def _listed(column: str | Sequence[str]) -> list[str]:
    return [column] if isinstance(column, str) else list(column)


def check(
    path: str | os.PathLike[str],
    *,
    column: str | Sequence[str] = (),
    sheet: str | None = None,
    kind: str | None = None,
    encoding: str | None = None,
) -> Iterator[Finding]:
    """Yields a finding for every value in a file, good or bad, as the file is read."""
    reading = _native.check(path, (_listed(column), sheet, kind or "", encoding))
    return (finding for batch in iter(reading.next_batch, None) for finding in _findings(batch))


def fix(
    path: str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    to: str | None = None,
    accept: str | os.PathLike[str] | None = None,
    move_invalid: bool = False,
    split_qualifiers: bool = False,
    add_isbn13: bool = False,
    column: str | Sequence[str] = (),
    sheet: str | None = None,
    kind: str | None = None,
    encoding: str | None = None,
) -> list[Finding]:
    """Writes a copy with the certain repairs made. Gives what was changed or is still wrong.

    `accept` is "likely" or the path of a report. The copy is written whole or not at all.
    """
    target = Path(out).resolve()
    if target.exists() and target.samefile(path):
        raise ValueError(f"{out} is the file being read; write to another name")
    if target.suffix.lower() in (".gz", ".zip"):
        raise ValueError(f"the copy is not packed, so {out} would be misnamed")
    how = (_listed(column), sheet, kind or "", encoding)
    tidy = (move_invalid, split_qualifiers, add_isbn13)
    if target.exists() and not target.is_file():
        return _findings(_native.fix((path, target), how, to or "", accept, tidy))
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".bookland-") as folder:
        draft = Path(folder, target.name)
        batch = _native.fix((path, draft), how, to or "", accept, tidy)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    return _findings(batch)


def find(text: str, kind: str | None = None) -> list[Finding]:
    """The identifiers in running text or HTML, each with its line as `record`."""
    return _findings(_native.find(text, kind or ""))
