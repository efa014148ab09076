"""The standard wording of the letters, and the fields that any wording may use."""

FIELDS = {
    "carrier": "The carrier's name, with its d/b/a",
    "tariff": "The tariff's designation",
    "commission": "The commission's name",
    "state": "Its state",
    "addressee": "Its filing office and address",
    "transmittal": "What it calls the letter, and the carrier's running number",
    "title": "The filing's title",
    "request": "A sentence on what is submitted: sheets, a whole tariff, or its withdrawal",
    "purpose": "Why the change is made",
    "issued": "The issue date",
    "effective": "The effective date",
    "sheets": "A table of every sheet, with its revision and the reason",
    "rates": "A table of the rates that change, old against new",
    "notices": "The reason for less notice, and when customers were told, if either applies",
    "issuer": "The issuing officer and address",
}

LETTER = """\
{issued}

{addressee}

Re: {carrier}, {tariff}
{transmittal}: {title}

To the Commission:

{request} It is issued on {issued}, to take effect on {effective}.

{purpose}

{sheets}

{notices}

Please acknowledge this filing, and send any question about it to the undersigned.

Respectfully submitted,

______________________________
{issuer}
"""

CUSTOMER_NOTICE = """\
Notice of a change in your telephone rates

From {effective}, {carrier} will change these rates for service in {state}:

{rates}

The change has been filed with the {commission}. If you have a question, please write to us:

{issuer}
"""
