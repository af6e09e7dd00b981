"""The public tools and the public register."""

from playwright.sync_api import expect

from .stage import Stage

PRICED = "/barcode/file?value=978-0-571-08989-5&price=19.95USD&format=svg"
STOCK = "title,isbn\nA,571089887\nB,978-0-571-08989-5\nC,978-0-571-08989-4\nD,978O306406157\n"
OFFER = "TY  - BOOK\nTI  - The Salt Road\nSN  - 0571089895\nER  -\n"
PASTED = "439554934\n9.78043955493e+12\n9780306406157"


def walk(stage: Stage) -> None:
    stage.run("init", "--publisher", "Example Press", "--country", "GB")
    stage.run("block", "add", "978-0-571")
    stage.run(
        *("assign", "--title", "The Salt Road"),
        *("--author", "A. N. Author", "--form", "paperback", "--form", "epub"),
        *("--language", "eng", "--date", "2020-03-01"),
    )
    stage.serve()
    owner = stage.user("First User", "administrator").open("/settings")
    owner.fill({"Open the register": True}).press("Save")
    person = stage.visitor().open("/").audit("home")

    person.fill({"Number, title": "salt"}).press("Search").audit("search")
    person.press("The Salt Road").sees("978-0-571-00000-5").audit("number")
    person.press("Example Press").sees("978-0-571").audit("publisher")
    person.open("/urn:isbn:0-571-00000-2").sees("The Salt Road")

    person.press("Check").fill({"Number": "0-571-08989-5"}).press("Check the number")
    person.sees("978-0-571-08989-5").audit("check")
    person.fill({"Number": PASTED}).press("Check the number").sees("Line 3").audit("list")
    (stock := stage.folder / "stock.csv").write_text(STOCK)
    person.press("A whole file").fill({"File": stock}).press("Check the file")
    person.sees("Leading zeros lost").audit("report")
    assert "A,0571089887\n" in person.download("Download the mended file").read_text()
    person.open("/check/file").fill({"File": stock, "Write likely readings too": True})
    person.press("Check the file").sees("One likely reading is written")
    assert "D,9780306406157\n" in person.download("Download the mended file").read_text()
    person.open("/check/file").fill({"File": stock})
    assert "B,978-0-571-08989-5,978-0-571-08989-5,valid" in person.download("Annotate").read_text()
    (offer := stage.folder / "offer.ris").write_text(OFFER)
    person.press("Match two files").fill({"Left file": stock, "Right file": offer}).audit("match")
    person.press("Match the files").sees("titles differ (1)").sees("not matched (2)")
    assert person.audit("matched").download("Download the workbook").read_bytes().startswith(b"PK")

    person.press("Barcode").fill({"Number": "978-0-571-08989-5", "Price": "19.95USD"})
    expect(person.main.get_by_role("img")).to_have_attribute("src", PRICED, timeout=15_000)
    assert person.audit("barcode").download("Download PDF").read_bytes().startswith(b"%PDF")

    person.press("Advisor").audit("advisor")
    person.fill({"Your question": "We are renaming our magazine"}).press("Ask")
    person.sees("It needs a new ISSN").audit("answer")
    person.open("/advisor?answers=change,subtitle").press("No").sees("Keep the ISBN")
    person.audit("advice").press("API reference").audit("api")
