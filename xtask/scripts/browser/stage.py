"""A server in an empty folder, and people who use it through Chromium."""

import json
import os
import re
import subprocess
import tempfile
from contextlib import ExitStack
from importlib.resources import files
from pathlib import Path
from typing import Any, Self

from playwright.sync_api import Browser, ConsoleMessage, Request, ViewportSize, expect

AXE = files("axe_playwright_python").joinpath("axe.min.js").read_text(encoding="utf-8")
AXE_RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
# The rules whose outcome can differ on a phone.
AXE_LAYOUT_RULES = ["target-size", "scrollable-region-focusable", "landmark-unique"]
AXE_RUN = """async (rules) => {
  const found = await axe.run({ runOnly: rules, resultTypes: ["violations"], preload: false });
  return found.violations.map((it) => `${it.id}: ${it.help}: ${it.nodes[0].html.slice(0, 200)}`);
}"""
DESKTOP: ViewportSize = {"width": 1280, "height": 800}
# The width at which WCAG asks that nothing scroll sideways.
PHONE: ViewportSize = {"width": 320, "height": 640}
PASSWORD = "a long enough password"


class Stage(ExitStack):
    """What a journey's `walk` is given."""

    def __init__(self, name: str, program: Path, browser: Browser, shots: Path | None) -> None:
        super().__init__()
        self.name, self.program, self.browser, self.shots = (
            name,
            program,
            browser,
            shots,
        )
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
        own = {key: value for key, value in os.environ.items() if not key.startswith("BOOKLAND_")}
        self.environment = own | {"XDG_DATA_HOME": str(self.folder)}
        self.url = ""
        self.provider_url = "none:"
        self.audited = 0
        self.faults: list[str] = []

    def run(self, *arguments: str) -> list[Any]:
        """Runs a command in the folder, and gives its JSON."""
        command = [str(self.program), "--json", *arguments]
        output = subprocess.check_output(command, cwd=self.folder, env=self.environment)
        return [json.loads(line) for line in output.splitlines()]

    def serve(self, *arguments: str) -> Any:
        """Starts the server on a free port, and gives what it prints: `url` and `set_up`."""
        command = [
            str(self.program),
            "--json",
            "serve",
            "--quiet",
            "--listen",
            "127.0.0.1:0",
        ]
        server = subprocess.Popen(
            [*command, *arguments],
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
        )
        self.enter_context(server)
        self.callback(server.terminate)
        assert server.stdout
        greeting = json.loads(server.stdout.readline())
        self.url = greeting["url"]
        return greeting

    def serve_with_provider(self) -> None:
        """Starts an OpenID provider, and the server as its client."""
        command = ["node", str(Path(__file__).with_name("provider.mjs"))]
        provider = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        self.enter_context(provider)
        self.callback(provider.terminate)
        assert provider.stdin and provider.stdout
        lines = (line.strip() for line in provider.stdout)
        self.provider_url = next(line for line in lines if line.startswith("http://"))
        self.environment["BOOKLAND_OIDC_CLIENT_SECRET"] = "a secret+/"
        client = ["--oidc-client-id", "bookland", "--oidc-name", "Example ID"]
        self.serve("--oidc-issuer", self.provider_url, *client)
        print(self.url, file=provider.stdin, flush=True)
        assert "ready" in lines

    def visitor(
        self, *, scripts: bool = True, dark: bool = False, language: str = "en"
    ) -> "Person":
        """Someone with a browser of their own."""
        return Person(self, scripts=scripts, dark=dark, language=language)

    def user(self, name: str, role: str, *arguments: str) -> "Person":
        """Someone who has accepted an invitation, and so is signed in."""
        email = name.lower().replace(" ", ".") + "@example.org"
        [invitation] = self.run("user", "add", email, "--name", name, "--role", role, *arguments)
        person = self.visitor().open(invitation["link"])
        return person.fill({"New password": PASSWORD}).press("Save and sign in")


class Person:
    """Finds things as people do, by their labels. `page` is there for anything else."""

    def __init__(self, stage: Stage, *, scripts: bool, dark: bool, language: str) -> None:
        self.stage, self.scripts = stage, scripts
        context = stage.browser.new_context(
            viewport=DESKTOP,
            locale=language,
            java_script_enabled=scripts,
            color_scheme="dark" if dark else "light",
        )
        stage.callback(context.close)
        self.page = context.new_page()
        self.page.on("request", self._requested)
        self.page.on("console", self._logged)
        self.page.on("pageerror", lambda error: self._fault(str(error)))
        self.main = self.page.locator("main")

    def _fault(self, text: str) -> None:
        self.stage.faults.append(f"{self.stage.name} at {self.page.url}: {text}")

    def _requested(self, request: Request) -> None:
        if not request.url.startswith((self.stage.url, self.stage.provider_url, "data:")):
            self._fault(f"loads {request.url} from outside")

    def _logged(self, message: ConsoleMessage) -> None:
        if "Content Security Policy" in message.text:
            self._fault(message.text)

    def open(self, address: str) -> Self:
        self.page.goto(address if "://" in address else self.stage.url + address)
        return self

    def fill(self, values: dict[str, str | bool | Path | list[Path]]) -> Self:
        """Types, ticks, picks or attaches, by how each field's label starts."""
        for label, value in values.items():
            start = re.compile(rf"^\s*{re.escape(label)}".replace("/", r"\/"))
            field = self.main.get_by_label(start).filter(visible=True).first
            if isinstance(value, bool):
                field.set_checked(value)
            elif isinstance(value, Path | list):
                field.set_input_files(value)
            elif field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(label=value)
            else:
                field.fill(value)
        return self

    def press(self, name: str) -> Self:
        """Follows a button or link, in the page's content before its navigation."""
        for scope in (self.main, self.page.locator("body")):
            button = scope.get_by_role("button", name=name, exact=True)
            found = button.or_(scope.get_by_role("link", name=name, exact=True))
            if found.count():
                break
        with self.page.expect_navigation():
            found.first.click()
        return self

    def unfold(self, summary: str) -> Self:
        self.main.locator("summary", has_text=summary).first.click()
        return self

    def download(self, name: str) -> Path:
        button = self.main.get_by_role("button", name=name)
        with self.page.expect_download() as started:
            button.or_(self.main.get_by_role("link", name=name)).first.click()
        path = self.stage.folder / started.value.suggested_filename
        started.value.save_as(path)
        return path

    def sees(self, text: str) -> Self:
        expect(self.main).to_contain_text(text, timeout=15_000)
        return self

    def audit(self, name: str) -> Self:
        """Holds the page to WCAG 2.2 AA on a phone and on a desktop, and takes its pictures."""
        if not self.scripts:
            return self
        self.page.evaluate(AXE)
        views = [("phone", PHONE, AXE_LAYOUT_RULES), ("desktop", DESKTOP, AXE_RULES)]
        for device, size, rules in views:
            self.page.set_viewport_size(size)
            for violation in self.page.evaluate(AXE_RUN, rules):
                self._fault(f"on a {device}: {violation}")
            if self.page.evaluate("document.documentElement.scrollWidth") > size["width"]:
                self._fault(f"on a {device}: the page scrolls sideways")
            if self.stage.shots:
                picture = self.stage.shots / f"{self.stage.name}-{name}-{device}.png"
                self.page.screenshot(path=picture, full_page=True, caret="initial")
        self.stage.audited += 1
        return self
