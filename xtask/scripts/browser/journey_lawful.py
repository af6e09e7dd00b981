"""A Spanish applicant goes from documents, through an invoice, to a barcode, and is then erased.

Staff sign in at an OpenID provider, and then with a second factor.
"""

import base64
import gzip
import hmac
import json
import subprocess
import time
import zipfile

from .stage import Person, Stage

PRIVATE = ["marta@example.org", "Calle del Ejemplo 7", "600 000 000", "pasaporte-escaneado"]


def code(key: str, steps_on: int = 0) -> str:
    """RFC 6238, worked out apart from the server."""
    step = int(time.time()) // 30 + steps_on
    digest = hmac.digest(base64.b32decode(key), step.to_bytes(8, "big"), "sha1")
    start = digest[-1] & 15
    return f"{int.from_bytes(digest[start : start + 4], 'big') % 2**31 % 10**6:06}"


def at_provider(stage: Stage, who: str, address: str = "/sign-in") -> Person:
    person = stage.visitor().open(address).press("Sign in with Example ID")
    return person.fill({"Who": who}).press("Go on")


def set_up(stage: Stage) -> Person:
    stage.run("init", "--agency", "Example Agency", "--country", "ES")
    stage.run("range", "add", "978-84")
    stage.run("block", "grant", "--shared", "--size", "1000")
    stage.serve_with_provider()
    stage.run("user", "add", "admin@example.org", "--name", "Admin", "--role", "administrator")
    at_provider(stage, "").sees("did not sign you in").audit("sign-in")
    at_provider(stage, "nobody@example.org").sees("No account here")
    at_provider(stage, "unverified:admin@example.org").sees("No account here")
    stage.visitor().open("/sign-in/callback?code=a&state=b").sees("Start it again")

    admin = at_provider(stage, "admin@example.org", "/policy/requirements")
    for name, kind, label, spanish in [
        ("identity", "A document", "Your passport", "Su pasaporte"),
        ("sales", "A question", "Where will it be sold?", "¿Dónde se venderá?"),
    ]:
        card = admin.main.locator("section", has_text="Ask for something more")
        card.get_by_label("Short name").fill(name)
        card.get_by_label(kind).check()
        card.get_by_label("What the applicant reads").fill(label)
        card.locator("summary").click()
        card.get_by_label("Español").fill(spanish)
        admin.press("Save")
    admin.audit("requirements").press("Prices").unfold("In other languages")
    admin.fill({"Quantity": "1", "Price": "45 EUR", "Tax, in": "21", "Give no numbers": True})
    admin.fill({"The agency’s details": "Plaza Mayor 1\nNIF Q0000000J"})
    admin.fill({"How to pay": "By transfer.", "Español": "Por transferencia."})
    admin.press("Save").sees("Saved").audit("prices").press("Privacy")
    admin.fill({"Privacy notice": "We keep what you send.", "Days to keep documents": "90"})
    admin.unfold("In other languages").fill({"Español": "Guardamos lo que nos envía."})
    return admin.press("Save").sees("Saved").audit("privacy")


def with_second_factor(stage: Stage, admin: Person) -> Person:
    admin.open("/settings").fill({"Staff and administrators": True}).press("Save")
    key = admin.sees("must have a second factor").audit("enrolment").page.inner_text("#key")
    picture = stage.folder / "key.png"
    admin.main.locator("figure").screenshot(path=picture)
    assert f"secret={key}" in subprocess.check_output(
        ["zbarimg", "-q", "--nodbus", picture], text=True
    )
    admin.fill({"Code": code(key)}).press("Turn it on").audit("recovery")
    recovery = admin.page.inner_text("#codes").split()
    admin.press("I have kept them").open("/account").sees("left: 10").audit("account")
    at_provider(stage, "admin@example.org").fill({"Code": recovery[0]}).press("Sign in").sees(
        "Overview"
    )
    again = at_provider(stage, "admin@example.org").audit("code")
    again.fill({"Code": recovery[0]}).press("Sign in").sees("wrong or has been used")
    return again.fill({"Code": code(key, 1)}).press("Sign in").sees("Overview")


def apply(stage: Stage) -> Person:
    marta = stage.visitor(language="es-ES").open("/privacy").sees("Guardamos lo que nos envía.")
    marta.press("Solicitar").sees("54.45 EUR").audit("choose").press("Un ISBN para un libro")
    typed = {"title": "Mareas", "author": "Marta Ejemplo", "language": "español", "date": "2027"}
    typed |= {
        "name": "Marta Ejemplo",
        "email": PRIVATE[0],
        "street": PRIVATE[1],
        "phone": PRIVATE[2],
    }
    for name, value in typed.items():
        marta.main.locator(f"[name={name}]").fill(value)
    for name, value in [("form", "paperback"), ("kind", "self-publisher")]:
        marta.main.locator(f"[name={name}][value={value}]").check()
    marta.sees("Su pasaporte").fill({"¿Dónde se venderá?": "En librerías"})
    marta.press("Enviar la solicitud").audit("not-accepted").fill({"He leído": True})
    marta.press("Enviar la solicitud").sees(PRIVATE[1]).audit("documents")

    scan = stage.folder / f"{PRIVATE[3]}.pdf"
    for content, said in [(b"<html>", "JPEG"), (b"%PDF-" + bytes(11_000_000), "10 MB")]:
        scan.write_bytes(content)
        marta.fill({"Su pasaporte": scan}).press("Enviar el archivo")
        assert said in marta.page.inner_text(".problems")
    scan.write_text(f"%PDF-1.4 {PRIVATE[3]}")
    marta.fill({"Su pasaporte": scan}).press("Enviar el archivo").sees(scan.name)
    marta.press("Corregir la solicitud").audit("amend")
    marta.main.locator("[name=form][value=hardback]").check()
    return marta.press("Guardar")


def walk(stage: Stage) -> None:
    staff = with_second_factor(stage, set_up(stage))
    marta = apply(stage)
    link = marta.page.url

    staff.open("/applications").press("Marta Ejemplo").sees("En librerías").sees("Hardback")
    assert staff.audit("dossier").download(PRIVATE[3]).read_text().startswith("%PDF")
    staff.press("Approve").sees("Awaiting payment")
    assert stage.run("list") == []
    marta.open(link).audit("awaiting").press("Factura 1").sees("108.90 EUR")
    marta.sees("Por transferencia.").audit("invoice")
    printed = stage.folder / "invoice.pdf"
    marta.page.pdf(path=printed)
    text = subprocess.check_output(["pdftotext", printed, "-"], text=True)
    assert text.count("\f") == 1 and "NIF Q0000000J" in text and "Solicitar" not in text

    staff.open("/invoices").sees("Due in all: 108.90 EUR").audit("due").press("Invoice 1")
    staff.sees("Factura 1").audit("record").fill({"Payment reference": "T-1"})
    staff.press("Record the payment").sees("Recibo 1")
    subjects = [notice["subject"] for notice in stage.run("outbox", "list")]
    assert {"Factura 1", "Recibo 1"} <= set(subjects), subjects
    first, _ = stage.run("list")
    marta.open(link).audit("granted").press(f"Obtener el código de barras de {first['display']}")
    assert marta.audit("barcode").download("PDF").read_bytes().startswith(b"%PDF")
    own = at_provider(stage, PRIVATE[0], "/invoices").press("Invoice 1").sees("Recibo 1")

    staff.open("/registrants/1").press("Erase personal details").audit("erase")
    with zipfile.ZipFile(staff.download("Download all that is held")) as export:
        held = json.loads(export.read("registrant.json"))
        assert export.read(held["documents"][0]["file"]).startswith(b"%PDF")
    assert all(word in json.dumps(held) for word in PRIVATE)
    staff.fill({"Reason": "She asked."}).press("Erase them for good").sees("are erased")
    assert marta.page.request.get(link).status == 404
    own.open("/invoices").sees("Sign in")
    marta.open(f"/register/{first['id']}").sees("Mareas")
    stage.run("verify")
    stage.run("backup", "-o", "after.backup")
    stored = gzip.decompress((stage.folder / "after.backup").read_bytes())
    stored += b"".join(file.read_bytes() for file in stage.folder.glob("bookland.db*"))
    assert not [word for word in PRIVATE if word.encode() in stored]
