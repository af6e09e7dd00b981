"""A new agency moves in from spreadsheets, and uses the pages that it needs seldom."""

from .stage import PASSWORD, Stage

REGISTRANTS = """Publisher;E-mail;Town
Alder Press;alder@example.org;Exampleton
Birch Books;birch@example.org;Sampleby
"""
BLOCKS = """Publisher;ISBN prefix
Alder Press;50
Birch Books;650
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

    (people := stage.folder / "registrants.csv").write_text(REGISTRANTS)
    (blocks := stage.folder / "blocks.csv").write_text(BLOCKS.replace("Birch", "Brich"))
    person.open("/").press("Bring them in from your spreadsheets").unfold(
        "If the file is not read as it should be"
    )
    person.fill({"Files": [blocks, people], "Group of bare": "978-9979"})
    person.press("Try it without storing anything").sees("blocks.csv, row 3")
    person.sees("did you mean “Birch Books”").audit("move-in-faults")
    blocks.write_text(BLOCKS)
    person.fill({"Files": [blocks, people]})
    person.press("Try it without storing anything").sees("can be moved in").audit("move-in")
    person.press("Move it in").press("Registrants").press("Alder Press")

    person.press("Record a take-over").fill({"The buyer’s name": "birch"}).press("Search")
    person.fill({"Birch Books": True, "Everything": True, "Reason": "Bought."}).audit("take-over")
    person.press("Record the take-over").sees("978-9979-50")

    register = person.open("/reports").download("Download the file")
    person.open("/directory").fill({"Agency": "Iceland", "Global Register file": register})
    person.press("Load the file").sees("loaded from Iceland: 3").audit("directory")

    person.press("Groups").unfold("Add a group")
    person.fill({"Group": "979-14", "Country or area": "Nowhere", "Registrant elements": "00-19"})
    person.press("Save").press("Groups").sees("Nowhere").audit("groups")

    person.open("/templates").press("A block is granted").fill({"Subject": "Yours: {block}"})
    person.audit("template").press("Save").sees("Reworded")
