"""A publisher imports a list of all the numbers that it owns, and releases the spare ones."""

from pathlib import Path

from .stage import Stage

LIST = Path("../shared/cases/lists/bowker.csv").resolve()


def walk(stage: Stage) -> None:
    stage.run("init", "--publisher", "Example Press", "--country", "GB")
    stage.run("block", "add", "978-1-60888")
    stage.serve()
    person = stage.user("Sample Owner", "administrator")

    person.press("Import a backlist").fill({"File": LIST}).press("Preview")
    person.sees("passes over 992 unused numbers").sees("row 13").audit("preview")
    person.press("Import").sees("passes over 992 unused numbers").audit("imported")
    person.open("/blocks").press("978-1-60888").sees("Listed: 4").sees("Gap: 988").audit("block")
    person.press("Listed and held numbers").sees("bowker.csv, row 5").audit("listed")

    person.press("978-1-60888").press("Release unused numbers").audit("release")
    person.fill({"How do you know?": "Checked against our own records"})
    person.press("Release these 992 numbers").sees("Free: 992").audit("released")

    person.open("/").press("Assign numbers")
    person.fill({"Title": "A New Book", "Paperback": True, "Language": "English"})
    person.fill({"Publication date": "2027-03-01"}).press("Assign").sees("978-1-60888-003-4")
    assert person.download("PDF").read_bytes().startswith(b"%PDF")
    person.open("/export").press("Download").sees("under the minimum")
    assert "9781608880034" in person.download("Download anyway").read_text(encoding="utf-8")
