"""A newcomer without an account applies, answers a question and is granted a block."""

from .stage import PASSWORD, Stage


def walk(stage: Stage) -> None:
    stage.run("init", "--agency", "Example Agency", "--country", "IS")
    stage.run("range", "add", "978-9979")
    stage.serve()
    applicant = stage.visitor().open("/").press("Apply").audit("choose")
    applicant.press("A block of ISBNs").fill({"Publisher’s name": "New Press"})
    applicant.press("Send the application").sees("This is needed").audit("refused")
    applicant.sees("It decides whether the address is public")
    applicant.page.locator("input[name=kind][value=publisher]").check()
    applicant.fill({"Numbers needed": "12", "Email address": "new@example.org"})
    applicant.press("Send the application").sees("The agency has your application")
    link = applicant.page.url

    staff = stage.user("Some Staff", "staff").open("/").press("New Press")
    staff.unfold("Ask a question").fill({"Question": "What will you publish?"})
    staff.press("Send the question")

    # Its link works in any browser, and without scripts.
    plain = stage.visitor(scripts=False).open(link).sees("What will you publish?")
    applicant.open(link).audit("question")
    plain.fill({"Message": "Poetry."}).press("Send").sees("The agency has it")

    staff.open("/applications").press("New Press").sees("Poetry.").press("Approve")
    applicant.open(link).sees("978-9979-650").audit("approved")

    # There is no mail server, so staff pass the invitation on.
    staff.sees("has had no invitation").audit("unmailed").press("Make a new invitation link")
    plain.open(staff.page.locator("#link").inner_text()).fill({"New password": PASSWORD})
    plain.press("Save and sign in").sees("978-9979-650")

    applicant.open("/apply/isbn").audit("single").open("/apply/issn").audit("serial")
    applicant.open("/whose").fill({"Number": "978-9979-650-00-3"})
    applicant.press("Find the publisher").sees("New Press").audit("whose")
    applicant.open("/report").audit("report")
