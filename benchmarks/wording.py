"""The words of a generated tariff: one service to a sheet, with its rules, its rates and references to others."""

from collections.abc import Sequence
from random import Random

_SUBJECTS = ("LOCAL", "TOLL", "PRIVATE LINE", "OPERATOR", "DATA", "CONFERENCE", "DIRECTORY", "ACCESS", "TRUNK")
_BRANDS = ("Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel", "Juniper", "Larch", "Maple", "Rowan", "Spruce", "Willow")
_GRADES = ("Basic", "Choice", "Direct", "Express", "Office", "Premier", "Select", "Value")
_SERVICES = (
    "Business Line",
    "Calling Card",
    "Digital Trunk",
    "Long Distance",
    "Private Line",
    "Toll Free",
    "Voice Mail",
)
_CHARGES = ("Each line", "Each added line", "Each trunk", "Call waiting", "Call forwarding", "Hunting", "Extra listing")
_RULES = (
    "The Customer pays each bill within {days} days of its date. A balance left unpaid after that bears a late charge.",
    "Either party may end the service on {days} days' written notice, and charges run until the notice expires.",
    "The Company may ask for a deposit of up to {few} months' estimated charges, which it holds at interest.",
    "An outage of more than {few} hours earns a credit, counted from when the Customer reports it to the Company.",
    "A bill may be disputed for {days} days. The Company does not suspend service while it looks into the dispute.",
    "The Customer gives the Company safe entry to the premises, on {few} working days' notice, to test its equipment.",
    "Calls are timed from answer to release, and each is billed for at least {days} seconds.",
    "The shortest term is {few} months. A Customer who leaves sooner pays the monthly rate for the rest of the term.",
    "An order may be changed without charge until {days} days before the date promised for service.",
    "The Company keeps a record of each call for {days} weeks, and sends a copy to the Customer on request.",
)


def section_title(section: int) -> str:
    return f"SECTION {section} - {_SUBJECTS[section % len(_SUBJECTS)]} SERVICES, GROUP {section}"


def sheet_text(section: int, part: int, places: Sequence[tuple[int, int]], chance: Random) -> str:
    """The sheet that holds one numbered part. It cites two of the `places`, which are all the parts there are."""
    number = f"{section}.{part}"
    name = f"{chance.choice(_BRANDS)} {chance.choice(_GRADES)} {chance.choice(_SERVICES)} {chance.randint(100, 999)}"
    rules = [rule.format(days=chance.randint(10, 90), few=chance.randint(2, 9)) for rule in chance.sample(_RULES, 5)]
    terms, rates = ("{}.{}".format(*chance.choice(places)) for _ in range(2))
    rows = [
        f"{item}\t${chance.uniform(2, 90):.2f}\t${chance.uniform(10, 200):.2f}" for item in chance.sample(_CHARGES, 4)
    ]
    paragraphs = [
        section_title(section) + (" (Cont'd.)" if part > 1 else ""),
        f"{number} {name}",
        f"{number}.1 Description",
        f"{name} is offered where facilities allow, on the conditions in Section {terms}.2. {rules[0]}",
        f"{number}.2 Conditions",
        f"A. {rules[1]} {rules[2]}",
        f"B. {rules[3]} The charges in Section {rates}.3 also apply to {name}.",
        f"C. {rules[4]} This does not limit paragraph A above.",
        f"{number}.3 Rates",
        "\n".join(["Item\tMonthly Rate\tInstallation Charge", *rows]),
    ]
    if (section, part) == (1, 1):  # what every tariff says, and says once
        paragraphs += [
            f"{number}.4 Returned Checks",
            f"The charge for a returned check is ${chance.randint(15, 30)}.00.",
        ]
    return "\n\n".join(paragraphs)
