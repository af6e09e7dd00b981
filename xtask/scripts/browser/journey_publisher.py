"""A publisher moves its spreadsheet in, numbers a title, corrects it and exports."""

from .stage import Stage

BACKLIST = """ISBN,Title,Author,Form,Language,Date
978-0-571-24231-3,The Salt Almanac,Sample Writer,hardback,English,2019-05-02
978-0-571-08989-5,Notes on Rivers,Example Poet,paperback,,2004
978-0-571-24229-1,A Mistyped Number,Example Poet,epub,English,2021
"""


def walk(stage: Stage) -> None:
    stage.run("init", "--publisher", "Example Press", "--country", "GB")
    stage.run("block", "add", "978-0-571")
    stage.serve()
    person = stage.user("Sample Owner", "administrator")
    sheet = stage.folder / "backlist.csv"
    sheet.write_text(BACKLIST, encoding="utf-8")

    person.press("Import a backlist").audit("import").fill({"File": sheet})
    person.press("Preview").sees("Left out").audit("import-preview")
    person.press("Import").sees("is imported").press("See the titles")

    person.press("Assign numbers").fill(
        {
            "Title": "A Field Guide to Margins",
            "Author": "Sample Writer",
            "Paperback": True,
            "EPUB": True,
            "Language": "English",
            "Publication date": "2020-03-01",
        }
    )
    person.audit("assign").press("Assign")
    person.sees("ISBN 978-0-571-24233-7 (EPUB)").audit("title")

    person.press("Edit").fill({"Title": "A Field Guide to Borders"}).press("Save")
    person.sees("needs a number of its own").audit("edit-refused")
    person.fill({"Why was the record wrong?": "Entered from an old list"})
    person.press("Save").sees("Saved, for all 2 forms")
    person.press("New format").fill({"Hardback": True, "Publication date": "2027"})
    person.press("Assign").sees("978-0-571-24234-4")
    person.press("Make 978-0-571-24234-4 void").audit("void")
    person.fill({"Reason": "Assigned in error"}).press("Make it void").sees("is void")

    person.open("/numbers").audit("titles").press("Missing metadata")
    person.sees("Notes on Rivers")
    person.open("/blocks").press("978-0-571").audit("block")
    person.open("/").sees("24,235 used").audit("overview")
    person.open("/export").audit("export").press("Download").audit("shortfalls")
    assert "9780571242320" in person.download("Download anyway").read_text(encoding="utf-8")
