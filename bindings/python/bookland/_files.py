"""Catalogues and running text."""

import os
import shutil
import tempfile
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeAlias

from . import _native
from ._findings import BooklandWarning, Finding, from_json
from ._names import Form, Kind
from ._packed import PackedFindings

_Path: TypeAlias = str | os.PathLike[str]
_Columns: TypeAlias = str | int | Sequence[str | int]


def _batches(reading: _native.Reading) -> Iterator[bytes]:
    remarks = None
    while remarks is None:
        lines, remarks = reading.next_batch()
        yield lines
    for remark in remarks:
        warnings.warn(remark, BooklandWarning, stacklevel=3)


def _source(
    path: _Path,
    column: _Columns,
    sheet: str | int | None,
    kind: Kind | None,
    encoding: str | None,
    separator: str | None,
) -> dict[str, object]:
    # This raises Python's own errors, such as FileNotFoundError.
    os.stat(path)
    return {
        "path": path,
        "columns": [str(it) for it in ([column] if isinstance(column, str | int) else column)],
        "sheet": None if sheet is None else str(sheet),
        "kind": kind or "",
        "encoding": encoding,
        "separator": separator,
    }


def check(
    path: _Path,
    *,
    column: _Columns = (),
    sheet: str | int | None = None,
    kind: Kind | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> Iterator[Finding]:
    """Yields a finding for every value in a file, good or bad, as the file is read."""
    reading = _native.check(_source(path, column, sheet, kind, encoding, separator))
    return (from_json(line) for batch in _batches(reading) for line in batch.splitlines())


def fix(
    path: _Path,
    out: _Path,
    *,
    to: Form | None = None,
    accept: _Path | None = None,
    move_invalid: bool = False,
    split_qualifiers: bool = False,
    add_isbn13: bool = False,
    column: _Columns = (),
    sheet: str | int | None = None,
    kind: Kind | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> Sequence[Finding]:
    """Writes a copy with the certain repairs made. Gives what was changed or is still wrong.

    `accept` is "likely" or the path of a report. The copy is written whole or not at all.
    """
    source, target = _source(path, column, sheet, kind, encoding, separator), Path(out).resolve()
    for read in (path, accept):
        if read and target.is_file() and os.path.isfile(read) and target.samefile(read):
            raise ValueError(f"{out} is a file being read; write to another name")
    mending = {
        "out": out,
        "to": to or "",
        "accept": accept,
        "move_invalid": move_invalid,
        "split_qualifiers": split_qualifiers,
        "add_isbn13": add_isbn13,
    }
    if target.exists() and not target.is_file():
        return PackedFindings(_batches(_native.fix(source, mending, target)))
    with tempfile.TemporaryDirectory(dir=target.parent, ignore_cleanup_errors=True) as folder:
        draft = Path(folder, target.name)
        findings = PackedFindings(_batches(_native.fix(source, mending, draft)))
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    return findings


def find(text: str, kind: Kind | None = None) -> list[Finding]:
    """The identifiers in running text or HTML, each with its line as `record`."""
    batches = _batches(_native.find(text, kind or ""))
    return [from_json(line) for batch in batches for line in batch.splitlines()]
