"""A new agency moves in from a spreadsheet, and uses the pages that it needs seldom."""

from .stage import PASSWORD, Stage

REGISTRANTS = """Publisher;ISBN prefix;E-mail;Town
Alder Press;978-9979-50;alder@example.org;Exampleton
Birch Books;978-9979-650;birch@example.org;Sampleby
"""


def walk(stage: Stage) -> None:
    person = stage.visitor().open(stage.serve()["set_up"])
    person.fill(
        {
            "An agency": True,
            "Name of the publisher or agency": "Example Agency",
            "Country": "Iceland",
            "Your name": "First User",
            "Email address": "first@example.org",
            "Password": PASSWORD,
        }
    )
    person.press("Create the registry").press("Add a range")
    person.fill({"Range": "978-9979"}).press("Add the range")

    (sheet := stage.folder / "registrants.csv").write_text(REGISTRANTS)
    person.open("/").press("Bring them in from your spreadsheets").fill({"File": sheet})
    person.press("Try it without storing anything").sees("can be moved in").audit("move-in")
    person.press("Move it in").press("Registrants").press("Alder Press")

    person.press("Record a take-over").fill({"The buyer’s name": "birch"}).press("Search")
    person.fill({"Birch Books": True, "Everything": True, "Reason": "Bought."}).audit("take-over")
    person.press("Record the take-over").sees("978-9979-50")

    register = person.open("/reports").download("Download the file")
    person.open("/directory").fill({"Agency": "Iceland", "Global Register file": register})
    person.press("Load the file").sees("loaded from Iceland: 2").audit("directory")

    person.press("Groups").unfold("Add a group")
    person.fill({"Group": "979-14", "Country or area": "Nowhere", "Registrant elements": "00-19"})
    person.press("Save").press("Groups").sees("Nowhere").audit("groups")

    person.open("/templates").press("A block is granted").fill({"Subject": "Yours: {block}"})
    person.audit("template").press("Save").sees("Reworded")
