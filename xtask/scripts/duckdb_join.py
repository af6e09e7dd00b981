"""Joins two CSV files on the raw text of their column `isbn`.

Usage: duckdb_join.py LEFT RIGHT count|inner|full
"""

import importlib
import sys


def main() -> None:
    left, right, job = sys.argv[1:]
    duckdb = importlib.import_module("duckdb")
    join = (
        f"FROM read_csv('{left}', all_varchar = true) l {'FULL' if job == 'full' else 'INNER'} "
        f"JOIN read_csv('{right}', all_varchar = true) r ON l.isbn = r.isbn"
    )
    duckdb.sql("SET enable_progress_bar = false")
    if job == "count":
        print(duckdb.sql(f"SELECT count(*) {join}").fetchall())
    else:
        duckdb.sql(f"COPY (SELECT * {join}) TO '/dev/stdout' (FORMAT csv)")


if __name__ == "__main__":
    main()
