"""Every pattern in `apps`, the ways in which it is called, and lines made to be hard for it."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from re import _parser as parser

import apps

ANCHORED = ("match", "fullmatch")
METHODS = (*ANCHORED, "search", "finditer", "findall", "split", "sub", "subn")
_ALPHABET = "a1 A.\t-,(*_\n$)x"
_CATEGORIES = {"DIGIT": r"\d", "NOT_DIGIT": r"\D", "SPACE": r"\s", "NOT_SPACE": r"\S", "WORD": r"\w", "NOT_WORD": r"\W"}
_MOST = 24  # ways through one pattern that are followed up


def patterns() -> dict[tuple[re.Pattern, str], str]:
    """Where each pattern stands, by the pattern and its method. One whose use cannot be told is taken to search."""
    root = Path(apps.__file__).parent
    compiled, called, found = {}, defaultdict(set), {}
    for path in sorted(root.rglob("*.py")):
        name = ".".join(path.relative_to(root.parent).with_suffix("").parts).removesuffix(".__init__")
        scope = vars(import_module(name))
        for key, value in scope.items():
            for pattern in _within(value, name):
                compiled.setdefault(pattern, f"{name}.{key}")
        for call in ast.walk(ast.parse(path.read_text())):
            if isinstance(call, ast.Call) and getattr(call.func, "attr", "") in (*METHODS, "compile"):
                with suppress(NameError, AttributeError):  # it is built from local names
                    if (pattern := _pattern_of(call, scope)) and call.func.attr != "compile":
                        called[pattern].add(_method_of(call))
                    if pattern:
                        compiled.setdefault(pattern, f"{name}:{call.lineno}")
    for pattern, place in compiled.items():
        found |= {(pattern, method): place for method in called[pattern] or {"finditer"}}
    return found


def hard_lines(pattern: re.Pattern) -> list[tuple[str, str]]:
    """Each is an opening that leads to a repeat, and what to say over and over."""
    source = pattern.pattern if isinstance(pattern.pattern, str) else pattern.pattern.decode("latin-1")
    tree, repeats = parser.parse(source, pattern.flags), []
    lines = [("", whole) for whole in _spellings(tree, [""], repeats)]
    for opening, unit in repeats:
        lines += [(opening, unit), ("", opening + unit), ("", f"{opening}{unit} "), (opening, f"{unit} ")]
    return [line for line in dict.fromkeys(lines) if line[1]]


def _within(value: object, module: str, depth: int = 3) -> Iterator[re.Pattern]:
    if isinstance(value, re.Pattern):
        yield value
    elif depth:
        if getattr(value, "__module__", "") == module and hasattr(value, "__dict__"):
            value = vars(value)
        members = [*value, *value.values()] if isinstance(value, Mapping) and len(value) < 200 else value
        for member in members if isinstance(members, list | tuple | set | frozenset) else ():
            yield from _within(member, module, depth - 1)


def _pattern_of(call: ast.Call, scope: dict) -> re.Pattern | None:
    def value(node: ast.expr) -> object:
        is_plain = not any(isinstance(part, ast.Call) for part in ast.walk(node))
        return eval(ast.unparse(node), dict(scope)) if is_plain else None

    owner = value(call.func.value)
    if owner is re and (source := value(call.args[0])):
        rest = [*call.args[1:], *(keyword.value for keyword in call.keywords)]
        return re.compile(
            source, sum(value(node) for node in rest if re.match(r"re\.[A-Z]|_?FLAGS", ast.unparse(node)))
        )
    return owner if isinstance(owner, re.Pattern) else None


def _method_of(call: ast.Call) -> str:
    return call.func.attr if call.func.attr in (*ANCHORED, "search") else "finditer"


def _spellings(tree: parser.SubPattern, before: list[str], repeats: list[tuple[str, str]]) -> list[str]:
    """Some texts that follow `before` through the tree. Each repeat on the way is added to `repeats`."""
    for code, argument in tree:
        if code.name.endswith("_REPEAT"):
            least, most, inner = argument
            once = _spellings(inner, before, repeats)
            units = _spellings(inner, [""], [])
            if most > 1:
                repeats += [(opening, unit) for opening in before[:6] for unit in [*units[:8], "".join(units[:2])]]
            before = [text + units[0] * (least - 1) for text in once] if least else _mixed([before, once])
        elif code.name == "BRANCH":
            before = _mixed([_spellings(branch, before, repeats) for branch in argument[1]])
        elif code.name in ("SUBPATTERN", "ATOMIC_GROUP"):
            before = _spellings(argument[-1] if code.name == "SUBPATTERN" else argument, before, repeats)
        elif code.name in ("ASSERT", "ASSERT_NOT"):
            inside = _spellings(argument[1], before, repeats)
            before = inside if code.name == "ASSERT" and argument[0] < 0 else before
        elif letters := _letters(code.name, argument):
            before = _mixed([[text + letter for text in before] for letter in letters])
    return before


def _mixed(lists: list[list[str]]) -> list[str]:
    """The first of each list, then the second of each, and so on."""
    ranked = sorted((rank, at, text) for at, texts in enumerate(lists) for rank, text in enumerate(texts))
    return list(dict.fromkeys(text for _, _, text in ranked))[:_MOST]


def _letters(code: str, argument: object) -> str:
    if code == "LITERAL":
        return chr(argument)
    if code in ("ANY", "NOT_LITERAL"):
        return "".join(letter for letter in _ALPHABET if ord(letter) != argument)
    if code == "RANGE":
        return "".join(letter for letter in _ALPHABET if argument[0] <= ord(letter) <= argument[1]) or chr(argument[0])
    if code == "CATEGORY":
        return "".join(re.findall(_CATEGORIES[argument.name.removeprefix("CATEGORY_")], _ALPHABET))
    if code == "IN":
        named = "".join(_letters(each.name, value) for each, value in argument)
        return "".join(c for c in _ALPHABET if c not in named) if argument[0][0].name == "NEGATE" else named
    return ""
