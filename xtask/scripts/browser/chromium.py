"""Starts the system's Chromium."""

import shutil
import sys

from playwright.sync_api import Browser, Playwright

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # CI runs as root, where Chromium's sandbox cannot start.
    "--no-sandbox",
]


def launch(playwright: Playwright) -> Browser:
    program = shutil.which("chromium") or sys.exit("chromium is missing; run .ci/install")
    return playwright.chromium.launch(executable_path=program, args=FLAGS)
