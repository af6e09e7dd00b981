"""A publisher takes its feed in, changes a price, adds a title, and sends all of it out."""

import csv
import os
import subprocess
from pathlib import Path

from check_onix import kept, strict

from .stage import Person, Stage

CORPUS = Path("../shared/corpus").resolve()
FEED = CORPUS / "onix-trade/macmillan-au__2018-06-21.xml"
SCHEMAS = CORPUS / "onix-schema"
PRICE = "/ProductSupply/SupplyDetail/Price"
# The feed itself breaks the strict rules with these, so they are all that keeping to them may cost.
SLIPS = ("/TextContent/", "/Language/", "/CopyrightYear")
LIST = "Code,Called,Format\n9780571242320,Harbour Lights,Softie\n"


def walk(stage: Stage) -> None:
    stage.run("init", "--publisher", "Example Press", "--country", "GB")
    stage.run("block", "add", "978-0-571")
    stage.serve()
    person = stage.user("Sample Owner", "administrator")
    person.press("Trade").press("Usual terms").audit("terms")
    person.fill({"Supplier": "Example Distribution", "Territory": "world", "Currency": "GBP"})
    person.fill({"Email address": "rights@example.org"}).press("Save").sees("terms are saved")
    person.open("/import").fill({"File": FEED}).press("Preview").press("Import")

    person.open("/numbers/9780330302630").press("Edit the blurb, subjects, prices and links")
    prices = person.main.get_by_label("Prices", exact=True).input_value()
    person.audit("edit").fill({"Prices": prices.replace("17.99", "19.99")}).press("Save")
    person.sees("19.99 AUD in AU, tax 10%")
    add_a_title(person)
    person.press("Trade").fill({"Recipient": "Google Play Books"}).press("Show")
    person.sees("Ready").audit("ready")

    check_onix(person)
    check_deposit(export(person, {"Crossref deposit": True}, "deposit.xml"))
    with export(person, {"KBART": True}, "kbart.txt").open(encoding="utf-8") as file:
        [row] = csv.DictReader(file, delimiter="\t")
    assert (row["print_identifier"], row["online_identifier"]) == ("9780571000005", "9780571000012")
    assert (len(row), row["first_author"], row["access_type"]) == (25, "Example", "F")
    import_a_list(stage, person)


def add_a_title(person: Person) -> None:
    person.open("/assign").fill({"Title": "The Tide & the Rock", "Author": "Example, Bo"})
    person.fill({"Paperback": True, "PDF": True, "Language": "English"})
    person.fill({"Publication date": "2027-03-01"}).unfold("For the trade")
    person.fill({"Blurb": "An invented <book>.\nIt has two paragraphs.", "Prices": "19.95"})
    person.fill({"Subjects": "thema:NHTM, bisac:HIS027150", "Keywords": "tides; rocks"})
    person.fill({"Audience": "general", "Landing page": "https://example.org/tide"})
    person.fill({"Cover link": "https://example.org/tide.jpg", "DOI": "10.5555/tide"})
    person.fill({"Licence": "CC BY 4.0", "Funders": "Example Council: EX-1"})
    person.fill({"ORCID iDs": "0000-0002-1825-0097", "Biographies": "Keeps a lighthouse."})
    person.audit("assign").press("Assign").sees("19.95 GBP").sees("Still needed").audit("title")
    person.press("With the price 19.95 GBP")
    assert person.download("PDF").name == "9780571000005-01995.pdf"


def export(person: Person, choices: dict[str, str | bool | Path | list[Path]], name: str) -> Path:
    person.open("/export").fill(choices).press("Download").audit(f"before-{name}")
    return person.download("Download anyway").rename(person.stage.folder / name)


def check_onix(person: Person) -> None:
    whole = person.open("/export").audit("export").download("Download")
    found = kept(SCHEMAS, FEED, whole)
    changed = {f"{PRICE}/PriceAmount", f"{PRICE}/Tax/TaxableAmount", f"{PRICE}/Tax/TaxAmount"}
    assert not found["absent"] and found["lost"] == dict.fromkeys(changed, 1), found
    assert "<PriceAmount>19.99</PriceAmount>" in whole.read_text(encoding="utf-8")

    tidied = export(person, {"Move or drop": True}, "strict.xml")
    assert strict(SCHEMAS, [str(tidied)]) == {str(tidied): {}}
    lost = kept(SCHEMAS, FEED, tidied)["lost"].keys() - changed
    assert all(any(slip in place for slip in SLIPS) for place in lost), lost


def check_deposit(deposit: Path) -> None:
    folder = CORPUS / "crossref-schema"
    command = ["xmllint", "--noout", "--nonet", "--nowarning", "--schema", "crossref5.4.0.xsd"]
    environment = os.environ | {"XML_CATALOG_FILES": "catalog.xml"}
    subprocess.run([*command, deposit], cwd=folder, env=environment, check=True)
    assert "<doi>10.5555/tide</doi>" in deposit.read_text(encoding="utf-8")


def import_a_list(stage: Stage, person: Person) -> None:
    sheet = stage.folder / "list.csv"
    sheet.write_text(LIST, encoding="utf-8")
    person.open("/import").fill({"File": sheet}).press("Preview")
    person.fill({"What the column “Called”": "Title"}).press("Preview again").audit("columns")
    person.fill({"What “Softie” means": "paperback", "Defaults": "language=English"})
    profile = person.press("Preview again").download("Save these choices")

    person.open("/import").fill({"File": sheet}).unfold("If you have saved")
    person.fill({"Profile": profile}).press("Preview").press("Import")
    [entry] = stage.run("list", "Harbour Lights")
    assert (entry["form"], entry["record"]["title"]["languages"]) == ("paperback", ["eng"])
