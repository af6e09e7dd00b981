"""Walks the journeys: python -m browser BOOKLAND [--shots FOLDER] [--registry URL] [JOURNEY...]"""

import argparse
import importlib
import sys
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from . import chromium
from .stage import Stage


def main() -> None:
    files = sorted(Path(__file__).parent.glob("journey_*.py"))
    known = [file.stem.removeprefix("journey_") for file in files]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bookland", type=Path)
    parser.add_argument("--shots", type=Path, help="save a picture of each page here")
    parser.add_argument("--registry", help="an empty PostgreSQL database, for one journey")
    parser.add_argument("journeys", nargs="*", help=", ".join(known))
    arguments = parser.parse_intermixed_args()
    faults: list[str] = []
    with sync_playwright() as playwright:
        browser = chromium.launch(playwright)
        for name in arguments.journeys or known:
            start = time.monotonic()
            with Stage(name, arguments.bookland.resolve(), browser, arguments.shots) as stage:
                if arguments.registry:
                    stage.environment["BOOKLAND_REGISTRY"] = arguments.registry
                importlib.import_module(f".journey_{name}", __package__).walk(stage)
            seconds = time.monotonic() - start
            print(f"{name}: {stage.audited} pages audited in {seconds:.0f} s", flush=True)
            faults += stage.faults
    if faults:
        sys.exit("\n".join(faults))


main()
