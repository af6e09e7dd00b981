"""A whole column at once."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any, overload

from . import _native
from ._names import Kind

_NAMES = ("status", "kind", "id", "display", "note")


@overload
def diagnose_many(
    values: Sequence[object], kind: Kind | None = None
) -> dict[str, list[str | None]]: ...


@overload
def diagnose_many(values: Iterable[object], kind: Kind | None = None) -> Any: ...


def diagnose_many(values: Iterable[object], kind: Kind | None = None) -> Any:
    """Gives the columns status, kind, id, display and note, all of them empty for a missing cell.

    They are a DataFrame for a pandas or polars Series, and otherwise a dict of lists.
    With `kind`, in a named Series, or as numbers, the values are weighed as `check` weighs a column.
    """
    if (
        isinstance(values, str | bytes)
        or getattr(values, "ndim", 1) != 1
        or hasattr(values, "columns")
    ):
        raise TypeError("diagnose_many takes one column of values")
    column: Any = values
    cells = column.to_pylist() if hasattr(column, "to_pylist") else column
    cells = column.tolist() if hasattr(column, "tolist") else cells
    cells = cells if isinstance(cells, list) else list(cells)
    if str(getattr(column, "dtype", "")).lower() in ("float32", "float[pyarrow]"):
        # It has only seven digits. With the others made up, one in ten would pass its check.
        cells = [f"{it:.5e}" if isinstance(it, float) and abs(it) >= 2**24 else it for it in cells]
    name = getattr(column, "name", None)
    verdicts = _native.diagnose_many(
        cells, kind or "", name if name and isinstance(name, str) else None
    )
    columns = dict(zip(_NAMES, verdicts, strict=True))
    pandas, polars = sys.modules.get("pandas"), sys.modules.get("polars")
    if pandas and isinstance(column, pandas.Series):
        return pandas.DataFrame(columns, index=column.index, dtype="string")
    if polars and isinstance(column, polars.Series):
        return polars.DataFrame(columns, schema=dict.fromkeys(_NAMES, polars.String))
    return columns
