"""Tries the npm package that is installed in a folder: in Node and Chromium, bundled and not.

Usage: check_javascript.py FOLDER SHARED
"""

import gzip
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

from browser import chromium
from playwright.sync_api import Browser, Page, Route, expect, sync_playwright

ROOT = Path(__file__).parents[2]
TOOLS = ROOT / "bindings/js/node_modules/.bin"
MOST_BYTES = 100_000
# Every request is answered from the folder, so nothing listens here.
ORIGIN = "http://127.0.0.1:9/"
IMPORT_MAP = """<script type="importmap">
{"imports": {"bookland": "./node_modules/bookland/lib/index.js"}}</script>"""


def blocks(language: str) -> list[str]:
    page = (ROOT / "docs/javascript.md").read_text()
    return re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)


def write_programs(folder: Path, shared: Path) -> None:
    """`all.js` runs the checks and the examples, but for those that need Node's files."""
    shutil.copy(ROOT / "bindings/js/tests/checks.js", folder)
    shutil.copy(shared / "corpus/ranges/2012-07-18.xml", folder / "RangeMessage.xml")
    lines = (shared / "cases/values.jsonl").read_bytes().splitlines()
    old_ranges = (folder / "RangeMessage.xml").read_text()
    types = (folder / "node_modules/bookland/types/identifiers.d.ts").read_text()
    cases = [json.loads(it) for it in lines]
    given = json.dumps({"cases": cases, "oldRanges": old_ranges, "types": types})
    imports = 'import { check, same } from "./checks.js";\n'
    everything = imports + 'import * as bookland from "bookland";\n'
    for number, code in enumerate(blocks("js")):
        checked = re.sub(r"^( *)(.*); // => (.*)$", r"\1same(\2, \3);", code, flags=re.MULTILINE)
        name = "node" if '"node:' in code else "example"
        (folder / f"{name}{number}.js").write_text(imports + checked)
        if name == "example":
            everything += f'import "./example{number}.js";\n'
            (folder / f"typed{number}.ts").write_text(code)
    (folder / "all.js").write_text(f"{everything}globalThis.result = check(bookland, {given});\n")


def bundle(folder: Path, source: str) -> bytes:
    command = [str(TOOLS / "esbuild"), "--bundle", "--minify", "--format=esm"]
    return subprocess.check_output(command, input=source.encode(), cwd=folder)


def visit(browser: Browser, folder: Path, html: str) -> tuple[Page, list[Path]]:
    """Gives the page, and the scripts that it fetched."""
    fetched: list[Path] = []

    def answer(route: Route) -> None:
        assert route.request.url.startswith(ORIGIN), f"{route.request.url} was asked for"
        if name := route.request.url.removeprefix(ORIGIN):
            fetched.append(folder / name)
            route.fulfill(path=folder / name)
        else:
            route.fulfill(body=html, content_type="text/html")

    page = browser.new_page()
    page.on("pageerror", print)
    page.route("**", answer)
    page.goto(ORIGIN)
    return page, fetched


def weigh(what: str, files: list[bytes]) -> None:
    size = sum(len(gzip.compress(it, compresslevel=6)) for it in files)
    print(f"the identifier part, {what}: {size:,} bytes gzipped")
    assert size < MOST_BYTES


def try_in_chromium(browser: Browser, folder: Path) -> None:
    (folder / "bundle.js").write_bytes(bundle(folder, 'import "./all.js";'))
    for name, head in (("bundle.js", ""), ("all.js", IMPORT_MAP)):
        page, _ = visit(browser, folder, f'{head}<script type="module" src="{name}"></script>')
        print(f"Chromium, {name}:", page.wait_for_function("globalThis.result").json_value())
    [html] = blocks("html")
    page, fetched = visit(browser, folder, html)
    page.get_by_label("ISBN").fill("0306406152")
    expect(page.locator("output")).to_have_text("978-0-306-40615-7")
    weigh("as a page fetches it", [it.read_bytes() for it in fetched])


def main() -> None:
    folder, shared = map(Path, sys.argv[1:])
    write_programs(folder, shared)
    for program in ("all.js", *folder.glob("node?*.js")):
        subprocess.run(["node", str(program)], cwd=folder, check=True)
    typed = [str(it) for it in folder.glob("typed*.ts")]
    strict = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"]
    subprocess.run([str(TOOLS / "tsc"), *strict, *typed], cwd=folder, check=True)
    names = "diagnose, isValid, toIsbn13, toIsbn10, hyphenate, convert, Isbn, Ismn, Issn"
    weigh("bundled", [bundle(folder, f'export {{ {names} }} from "bookland";')])
    with sync_playwright() as playwright:
        try_in_chromium(chromium.launch(playwright), folder)


if __name__ == "__main__":
    main()
