"""From `bookland serve` in an empty folder to a barcode that a scanner reads."""

import subprocess

from .stage import PASSWORD, Person, Stage


def set_up(person: Person) -> None:
    person.audit("set-up").fill({"Name of the publisher": "Example Press"})
    person.press("Create the registry").sees("That could not be done").audit("set-up-refused")
    person.fill(
        {
            "Country": "United Kingdom",
            "Your name": "First User",
            "Email address": "first@example.org",
            "Password": PASSWORD,
        }
    )
    person.press("Create the registry").sees("Your registry is ready").audit("home")


def walk(stage: Stage) -> None:
    set_up(stage.visitor().open(stage.serve()["set_up"]))

    # The rest is done without scripts, since every page must work without them.
    person = stage.visitor(scripts=False).open("/blocks")
    person.fill({"Email address": "first@example.org", "Password": PASSWORD}).press("Sign in")
    person.fill({"Prefix": "978-0-571"}).press("Add the block")
    person.open("/assign").fill(
        {
            "Title": "A New Book",
            "Paperback": True,
            "Language": "English",
            "Publication date": "2027-03-01",
        }
    )
    person.press("Assign").sees("978-0-571-00000-5")
    picture = person.download("Download PNG")
    read = subprocess.check_output(["zbarimg", "--quiet", "--raw", "--nodbus", picture], text=True)
    assert read.strip() == "9780571000005", read
