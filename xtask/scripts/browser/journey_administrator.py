"""Colleagues, tokens and settings."""

import json
import urllib.request

from .stage import PASSWORD, Stage

LOGO = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10">
<circle cx="5" cy="5" r="5" fill="#a3231b"/></svg>"""


def walk(stage: Stage) -> None:
    stage.run("init", "--publisher", "Example Press", "--country", "GB")
    stage.serve()
    person = stage.user("First User", "administrator")

    person.press("Colleagues").press("Invite someone").audit("invite")
    person.fill({"Name": "Second User", "Email address": "second@example.org"}).press("Invite")
    link = person.audit("link").page.locator("#link").inner_text()
    colleague = stage.visitor(dark=True).open(link).audit("choose-password")
    colleague.fill({"New password": PASSWORD}).press("Save and sign in")
    colleague.press("Second User").sees("Editor").audit("account")
    person.press("Colleagues").audit("colleagues").press("Second User").audit("colleague")
    person.press("Disable the account").sees("Disabled")
    colleague.open("/account").sees("Sign in").audit("sign-in")

    person.press("API tokens").fill({"What is it for?": "Web shop"}).press("Create the token")
    bearer = {"Authorization": "Bearer " + person.page.locator("#token").inner_text()}
    request = urllib.request.Request(stage.url + "/api/v1/account", headers=bearer)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
        assert json.load(answer)["name"] == "First User"
    person.press("API tokens").audit("tokens").press("Revoke").sees("no longer works")

    (logo := stage.folder / "logo.svg").write_text(LOGO)
    person.press("Settings").fill({"Picture": logo}).press("Use this logo").audit("settings")
    assert person.page.locator(".brand img").evaluate("logo => logo.naturalWidth") > 0
