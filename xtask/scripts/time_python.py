"""Prints the nanoseconds that each library takes for an ISBN. Usage: time_python.py LIST"""

import importlib
import sys
import time
from collections.abc import Callable
from pathlib import Path

ROUNDS = 9
# The peers are too slow for the whole list.
SAMPLE = 20_000


def best(work: Callable[[], object]) -> int:
    times = []
    for _ in range(ROUNDS):
        start = time.perf_counter_ns()
        result = work()
        times.append(time.perf_counter_ns() - start)
        del result
    return min(times)


def main() -> None:
    bookland, isbnlib, stdnum = map(importlib.import_module, ("bookland", "isbnlib", "stdnum.isbn"))
    values = Path(sys.argv[1]).read_text().split()
    sample = values[:SAMPLE]

    def show(name: str, call: Callable[[str], object]) -> None:
        print(f"{name}\t{best(lambda: [call(it) for it in sample]) / SAMPLE:.1f}")

    show("Python validate", bookland.is_valid)
    show("isbnlib2 validate", isbnlib.is_isbn13)
    show("python-stdnum validate", stdnum.is_valid)
    show("Python hyphenate", bookland.hyphenate)
    show("isbnlib2 hyphenate", isbnlib.mask)
    show("python-stdnum hyphenate", stdnum.format)
    show("Python diagnose", bookland.diagnose)
    print(f"Python diagnose_many\t{best(lambda: bookland.diagnose_many(values)) / len(values):.1f}")


if __name__ == "__main__":
    main()
