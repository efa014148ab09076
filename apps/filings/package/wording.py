"""The standard wording of the letters, and the fields that any wording may use."""

FIELDS = {
    "carrier": "The carrier's name, with its d/b/a",
    "tariff": "The tariff's designation",
    "commission": "The commission's name",
    "state": "Its state",
    "addressee": "Its filing office and address",
    "transmittal": "What it calls the letter, and the carrier's running number",
    "docket": "For substitute sheets, their filing's docket or tracking number",
    "title": "The filing's title",
    "request": "A sentence on what is submitted: sheets, a whole tariff, or its withdrawal",
    "purpose": "Why the change is made",
    "timing": "A sentence that gives the issue and effective dates",
    "issued": "The issue date or, for substitute sheets, the date of their letter",
    "effective": "The effective date",
    "sheets": "A table of every sheet, with its revision and the reason",
    "rates": "A table of the rates that change, old against new",
    "notices": "The reason for less notice, and when customers were told, if either applies",
    "issuer": "The issuing officer and address",
    "contact": "Who answers questions, and how to reach them",
    "telephone": "The carrier's telephone number",
    "email": "Its e-mail address",
    "enclosures": "A list of what is enclosed",
}

LETTER = """\
{issued}

{addressee}

Re: {carrier}, {tariff}
{transmittal}: {title}
{docket}

To the Commission:

{request} {timing}

{purpose}

{sheets}

{notices}

Please acknowledge this filing, and send any question about it to {contact}.

Respectfully submitted,

______________________________
{issuer}

{enclosures}
"""

CUSTOMER_NOTICE = """\
Notice of a change in your telephone service

On {effective}, {carrier} will change its tariff for service in {state}.

{purpose}

{rates}

The change is being filed with the {commission}. If you have a question, please contact us:

{issuer}
{telephone}
{email}
"""
