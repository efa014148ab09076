"""The conversion of the LaTeX that OCR tools write for formulas to plain text."""

import re
from collections.abc import Iterator

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_SIGNS = {
    "times": " × ", "div": " ÷ ", "cdot": " · ", "pm": " ± ", "le": " ≤ ", "leq": " ≤ ", "ge": " ≥ ", "geq": " ≥ ",
    "neq": " ≠ ", "approx": " ≈ ", "sum": "Σ", "ast": "*", "star": "*", "dagger": "†", "circ": "°", "S": "§",
    "phi": "φ", "psi": "ψ", "Phi": "Φ", "mu": "µ", "cent": "¢", "quad": " ", "qquad": " ", ",": " ", ";": " ", "!": "",
    "\\": " ", "left": "", "right": "", "displaystyle": "", "rm": "", "bf": "", "it": "",
}  # fmt: skip
_STYLES = re.compile(r"text\w*|math\w+|operatorname|boldsymbol|underline|overline|[hm]box")
_RAISED = {"1": "¹", "2": "²", "3": "³"}
_ONE_TERM = re.compile(r"[\w.$,]*|\([^()]*\)[²³]?")
_DEEPEST = 30


def latex_to_text(formula: str) -> str:
    return " ".join(_group(iter(_TOKEN.findall(formula)), 0).split())


def _group(tokens: Iterator[str], depth: int) -> str:
    pieces = []
    for token in tokens:
        if token == "}" and depth:
            break
        pieces.append(_term(token, tokens, depth))
    return "".join(pieces)


def _term(token: str, tokens: Iterator[str], depth: int) -> str:
    def argument() -> str:
        return _term(next((token for token in tokens if token != " "), ""), tokens, depth + 1).strip()

    name = token[1:] if token.startswith("\\") else None
    if depth > _DEEPEST:
        return token
    if token == "{":
        return _group(tokens, depth + 1)
    if token == "^":
        raised = argument()
        return _RAISED.get(raised) or (raised if not raised.isdigit() else f"^{raised}")
    if token == "_":
        return argument()
    if name in ("frac", "dfrac", "tfrac"):
        return f"{_bracketed(argument())} / {_bracketed(argument())}"
    if name == "sqrt":
        return f"√({argument()})"
    if name in ("begin", "end"):
        argument()
        return " "
    if name is None:
        return {"~": " ", "&": " "}.get(token, token)
    return argument() if _STYLES.fullmatch(name) else _SIGNS.get(name, name)


def _bracketed(term: str) -> str:
    return term if _ONE_TERM.fullmatch(term) else f"({term})"
