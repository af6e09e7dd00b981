"""Millions of findings in little memory."""

import zlib
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from typing import overload

from ._findings import Finding, from_json


class PackedFindings(Sequence[Finding]):
    """Keeps compressed batches of JSON Lines, and makes each finding when it is asked for."""

    def __init__(self, batches: Iterable[bytes]) -> None:
        self._batches: list[bytes] = []
        self._starts = [0]
        for batch in batches:
            self._batches.append(zlib.compress(batch, 1))
            self._starts.append(self._starts[-1] + batch.count(b"\n"))

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[Finding]:
        for batch in self._batches:
            yield from map(from_json, zlib.decompress(batch).splitlines())

    @overload
    def __getitem__(self, index: int) -> Finding: ...

    @overload
    def __getitem__(self, index: slice) -> list[Finding]: ...

    def __getitem__(self, index: int | slice) -> Finding | list[Finding]:
        at = range(len(self))[index]
        if isinstance(at, range):
            return [self[each] for each in at]
        batch = bisect_right(self._starts, at) - 1
        lines = zlib.decompress(self._batches[batch]).splitlines()
        return from_json(lines[at - self._starts[batch]])

    def __repr__(self) -> str:
        return f"<{len(self)} findings>"
