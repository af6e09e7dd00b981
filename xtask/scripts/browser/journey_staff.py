"""A day at the demonstration's agency."""

from .stage import Stage


def walk(stage: Stage) -> None:
    demo = stage.serve("--demo")["demo"]
    staff = stage.visitor().open("/sign-in")
    staff.fill({"Email address": demo["staff"], "Password": demo["password"]})
    staff.press("Sign in").sees("Next to decide").audit("home")

    staff.press("Imaginary Editions").sees("A further ISBN block").audit("decide")
    staff.press("Approve").sees("40 EUR due").press("Record the payment")
    staff.sees("40 EUR paid").press("Next application").press("Approve")
    staff.press("Next application").sees("the same name").audit("duplicate")

    staff.press("Ranges").fill({"Range": "978-9935"}).press("Add the range")
    staff.sees("978-9935 is added").audit("ranges")
    staff.press("Registrants").audit("registrants").press("Add a registrant")
    staff.page.locator("input[name=kind][value=publisher]").check()
    staff.fill({"Name": "Brand New Books"}).audit("new").press("Add the registrant")
    staff.fill({"Size": "100 numbers"}).press("Grant the block").sees("is granted")
    staff.open("/registrants").press("Example Press").audit("registrant")

    staff.press("Cases").press("978-9979-51-000-0").audit("case")
    staff.fill({"Dismissed": True, "What was found": "The copy was rebound."})
    staff.press("Close the case").sees("The case is closed")
    staff.press("Serials").press("Journal of Unreal Birds").audit("serial")
    staff.press("Reports").audit("reports")
    assert staff.download("Download the file").read_bytes().startswith(b"PK")

    for name in ["One Press", "Two Press", "Brand New Books"]:
        staff.open("/apply/isbn-block").fill({"Numbers needed": "1", "Publisher’s name": name})
        staff.page.locator("input[name=kind][value=publisher]").check()
        staff.press("Send the application")
    staff.open("/applications").fill(
        {"Choose One Press": True, "Choose Two": True, "Choose Brand": True}
    )
    staff.audit("queue").press("Decide those ticked").sees("a registrant that you know").audit(
        "several"
    )
    staff.press("Approve them").sees("Applications done: 2").sees("Not done: 1")
    staff.open("/registrants/owing").press("Remind everyone who owes").sees("Reminders put").audit(
        "owing"
    )
    staff.press("Remind").sees("is in the outbox")
    staff.open("/registrants").press("Two Press").press("Merge into another entry")
    staff.fill({"Name, email": "one press"}).press("Search").press("One Press").audit("merge")
    staff.press("Merge them").sees("Two Press is merged")
    staff.press("Outbox").audit("outbox").press("Policy").audit("policy")
