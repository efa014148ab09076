"""The pattern of a tariff's designation, such as "P.S.C. Mo. No. 2", and the lookup of the state that it names."""

import re

from apps.looseleaf.states import STATE_NAME, STATES, state_code

# The abbreviations of legal citation, where they differ from the postal code.
_SHORT_NAMES = {
    "Ala": "AL", "Ariz": "AZ", "Ark": "AR", "Cal": "CA", "Calif": "CA", "Colo": "CO", "Conn": "CT", "Del": "DE",
    "Fla": "FL", "Ill": "IL", "Ind": "IN", "Kan": "KS", "Mass": "MA", "Mich": "MI", "Minn": "MN", "Miss": "MS",
    "Mont": "MT", "Neb": "NE", "Nev": "NV", "Okla": "OK", "Ore": "OR", "Tenn": "TN", "Tex": "TX", "Wash": "WA",
    "WVa": "WV", "Wis": "WI", "Wyo": "WY",
}  # fmt: skip
# Initials that only one state's regulator has.
_AGENCIES = {
    "PUCO": "OH", "PUCN": "NV", "PUCT": "TX", "PSCW": "WI", "IURC": "IN", "MDPU": "MA", "MDTE": "MA", "MDTC": "MA",
    "NCUC": "NC", "KCC": "KS", "ACC": "AZ", "OCC": "OK", "RCA": "AK", "TRA": "TN", "TPUC": "TN", "DPUC": "CT",
    "PURA": "CT", "IUB": "IA", "LPSC": "LA", "GPSC": "GA", "FPSC": "FL", "WUTC": "WA", "WNU": "WA", "BPU": "NJ",
}  # fmt: skip
_CODES = {name.upper(): code for name, code in _SHORT_NAMES.items()} | {code: code for code in STATES} | _AGENCIES
_ANY_STATES_AGENCY = re.compile(r"P[US]C|BPU|PRC|PSB|DPU|S?CC")

_STATE = rf"""(?:{STATE_NAME}|(?:w\.\ ?va|{"|".join(_SHORT_NAMES)}|ga|ky|la|md|me|mo|pa|va|vt|fl|id|ri)\b\.?
               |(?-i:(?:{"|".join(STATES)})\b\.?|[NSRD]\.\ ?[CDHIJMY]\.))"""
INITIALS = rf"""(?:(?-i:(?:[A-Z]\.\ ?){{2,6}}[A-Z]\b\.?|(?:{"|".join(_AGENCIES)}|[A-Z]{{0,2}}(?:DPU|PRC|PSB)|[FIS]CC)\b)
                 |[a-z]{{0,2}}\.?p\.?\ ?[us]\.?\ ?c\b\.?|c\.\ ?c\.)"""
_AGENCY = rf"(?:{_STATE}[\ -]?)?{INITIALS}(?:[\ -]{{0,3}}(?:of\ )?{_STATE})?"
_KIND = r"(?:tariff|price\ list|catalog|schedule)"
_SERVICE = r"(?:(?-i:[A-Z])[a-z]{2,17}\ )"

DESIGNATION = re.compile(
    rf"""(?<![\w.])
         (?:(?:{_AGENCY}\ ?(?:[-–]\ )?(?:(?!sheet|page|leaf|case|docket|order|advice|original|revised){_SERVICE})?
               (?:{_KIND}\ )?
              |(?:{_STATE}\ )?(?:tariff|price\ list|catalog)\ (?:{_AGENCY}\ ?)?)
            (?:no\b\.?:?|number|\#)\s?(?P<number>(?-i:[A-Z]{{1,2}}-?)?\d{{1,4}}(?:\.\d{{1,2}})?(?:-?[a-z])?)
           |(?-i:WN\ U)-\d{{1,3}})\b""",
    re.VERBOSE | re.IGNORECASE,
)
_STATE_NAME = re.compile(STATE_NAME, re.IGNORECASE)
_NO_PART_OF_A_NAME = re.compile(r"\b(?:of|no|number)\b.{0,40}?(?=\b[A-Z]\.|$)|\d.{0,40}", re.IGNORECASE)


def state_designated(designation: str) -> str | None:
    """The code of the state that a match of DESIGNATION names, if it can name only one."""
    if named := _STATE_NAME.search(designation):
        return state_code(named[0])
    words = _NO_PART_OF_A_NAME.sub(" ", designation).upper()
    joined = re.sub(r"\b([A-Z])\.? ?(?=[A-Z]\b|VA\b)", r"\1", words.replace("WN U", "WNU"))
    for word in re.findall(r"[A-Z]+", joined):
        if code := _CODES.get(word) or _CODES.get(_ANY_STATES_AGENCY.sub("", word)):
            return code
    return None
