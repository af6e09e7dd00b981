"""An agency's dealings with the outside: a mail server, and the real range data."""

import email
import email.policy
import json
import logging
import os
import socket
import ssl
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import SMTP, AuthResult, Envelope, Session


class Agency:
    """A new registry, and the command that works on it."""

    def __init__(self, bookland: str, folder: str) -> None:
        self.bookland = bookland
        self.environment = {
            "HOME": folder,
            "BOOKLAND_REGISTRY": f"{folder}/agency.db",
            "BOOKLAND_MAIL_FROM": "Agency <isbn@example.org>",
        }
        self.run("init", "--agency", "Example Agency", "--country", "FI")

    def run(self, *arguments: str, status: int = 0) -> list[Any]:
        command = [self.bookland, "--json", *arguments]
        done = subprocess.run(command, env=self.environment, capture_output=True, check=False)
        assert done.returncode == status, (arguments, done.returncode, done.stderr)
        return [json.loads(line) for line in done.stdout.splitlines()]

    def grant(self, name: str, address: str) -> str:
        [added] = self.run("registrant", "add", name, "--email", address)
        [block] = self.run("block", "grant", "--to", added["id"], "--size", "100")
        return str(block["prefix"])

    def notices(self, state: str) -> list[Any]:
        return self.run("outbox", "list", "--state", state)


class Inbox:
    """Takes all mail, but knows no gone@ and puts busy@ off once."""

    def __init__(self) -> None:
        self.messages: list[bytes] = []
        self.busy = True

    async def handle_RCPT(
        self,
        _server: SMTP,
        _session: Session,
        envelope: Envelope,
        address: str,
        _options: object,
    ) -> str:
        if address.startswith("gone@"):
            return "550 No such user"
        if address.startswith("busy@") and self.busy:
            self.busy = False
            return "451 Try later"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server: SMTP, _session: Session, envelope: Envelope) -> str:
        self.messages.append(envelope.original_content or b"")
        return "250 OK"


def check_mail(agency: Agency) -> None:
    agency.run("range", "add", "978-951-8900..978-951-9499")
    prefix = agency.grant("Sävel\r\nBcc: x@example.org {block}", "first@example.org")
    # The port is ours and nothing listens on it yet, so the first round finds no server.
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        port = reserved.getsockname()[1]
        agency.environment["BOOKLAND_SMTP_URL"] = f"smtp://127.0.0.1:{port}"
        assert agency.run("outbox", "send", status=1)[0]["deferred"] == 1
    inbox = Inbox()
    server = Controller(inbox, hostname="127.0.0.1", port=port, ready_timeout=30)
    server.start()
    try:
        assert agency.run("outbox", "send")[0]["sent"] == 0, "a retry came too soon"
        agency.run("outbox", "resend", agency.notices("waiting")[0]["id"])
        assert agency.run("outbox", "send")[0]["sent"] == 1
        message = email.message_from_bytes(inbox.messages[0], policy=email.policy.default)
        assert (message["To"], message["Bcc"]) == ("first@example.org", None)
        assert message["Subject"] == f"Your block {prefix}"
        assert "Dear Sävel Bcc: x@example.org {block}," in message.get_content()

        agency.grant("Gone Press", "gone@example.org")
        agency.grant("Busy Press", "busy@example.org")
        [delivery] = agency.run("outbox", "send", status=1)
        assert (delivery["failed"], delivery["deferred"]) == (1, 1), delivery
        assert "No such user" in agency.notices("failed")[0]["error"]
        agency.run("outbox", "resend", agency.notices("waiting")[0]["id"])

        for count in range(12):
            agency.grant(f"Press {count}", f"press{count}@example.org")
        with ThreadPoolExecutor() as senders:
            rounds = list(senders.map(lambda _: agency.run("outbox", "send")[0], range(4)))
        assert sum(delivery["sent"] for delivery in rounds) == 13, rounds
        ids = [email.message_from_bytes(raw)["Message-ID"] for raw in inbox.messages]
        assert len(ids) == len(set(ids)) == len(agency.notices("sent")) == 14
    finally:
        server.stop()


def certify(folder: str) -> tuple[str, ssl.SSLContext]:
    """Makes a certificate for the loopback address, and gives its file and a server's context."""
    key, certificate = f"{folder}/key.pem", f"{folder}/certificate.pem"
    request = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=mail"
        " -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE"
    )
    files = ["-keyout", key, "-out", certificate]
    subprocess.run(request.split() + files, capture_output=True, check=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    return certificate, context


def authenticate(
    _server: SMTP, _session: Session, _envelope: Envelope, _mechanism: str, login: Any
) -> AuthResult:
    if login.login == b"barred":
        return AuthResult(success=False, handled=False, message="550 This account is closed")
    is_known = (login.login, login.password) == (b"isbn@example.org", b"p/ss word")
    return AuthResult(success=is_known, handled=False)


@contextmanager
def serving(inbox: Inbox, **options: Any) -> Iterator[str]:
    """Runs a mail server on loopback, and gives its address."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        port = reserved.getsockname()[1]
    server = Controller(
        inbox, "127.0.0.1", port, ready_timeout=30, authenticator=authenticate, **options
    )
    server.start()
    try:
        yield f"127.0.0.1:{port}"
    finally:
        server.stop()


def check_secured_mail(agency: Agency, folder: str) -> None:
    # The server would print a traceback for the handshake that is meant to fail.
    logging.getLogger("mail.log").setLevel(logging.CRITICAL)
    certificate, context = certify(folder)
    inbox, login = Inbox(), "isbn%40example.org:p%2Fss%20word"
    notices = [notice["id"] for notice in agency.notices("sent")[:2]]

    def send(url: str, status: int) -> Any:
        for notice in notices:
            agency.run("outbox", "resend", notice)
        agency.environment["BOOKLAND_SMTP_URL"] = url
        return agency.run("outbox", "send", status=status)[0]

    def is_held_up(url: str, cause: str) -> None:
        """A fault of the server or the login fails no notice, and stops the round."""
        delivery = send(url, 1)
        assert (delivery["sent"], delivery["deferred"], delivery["failed"]) == (0, 1, 0), delivery
        assert cause in delivery["error"], delivery

    with serving(inbox, tls_context=context, require_starttls=True, auth_required=True) as at:
        is_held_up(f"smtp://{login}@{at}?tls=required", "certificate")
        agency.environment["BOOKLAND_SMTP_CA_FILE"] = certificate
        is_held_up(f"smtp://{at}?tls=required", "530")
        is_held_up(f"smtp://isbn:wrong@{at}?tls=required", "535")
        is_held_up(f"smtp://barred:any@{at}?tls=required", "closed")
        assert send(f"smtp://{login}@{at}?tls=required", 0)["sent"] == 2
    with serving(inbox, ssl_context=context, auth_require_tls=False) as at:
        is_held_up(f"smtps://isbn:wrong@{at}", "535")
        assert send(f"smtps://{login}@{at}", 0)["sent"] == 2
    with serving(inbox) as at:
        is_held_up(f"smtp://{login}@{at}?tls=required", "STARTTLS")
    assert len(inbox.messages) == 4


def contents(path: Path) -> list[tuple[str, str]]:
    elements = ElementTree.parse(path).iter()
    return [(element.tag, (element.text or "").strip()) for element in elements]


def check_groups(agency: Agency, folder: str, original: Path) -> None:
    published = Path(folder, "RangeMessage.xml")
    agency.run("group", "load", str(original), "--replace")
    agency.run("group", "publish", "-o", str(published))
    assert contents(published) == contents(original), f"{original} did not come back"


def main() -> None:
    bookland, *range_files = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        agency = Agency(os.path.abspath(bookland), folder)
        if not range_files:
            check_mail(agency)
            check_secured_mail(agency, folder)
        for name in range_files:
            check_groups(agency, folder, Path(name))


if __name__ == "__main__":
    main()
