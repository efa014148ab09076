"""The source tree stays easy to find one's way in."""

import ast
from collections import Counter, defaultdict
from graphlib import TopologicalSorter

from tests.support.shared import ROOT

FILES = [
    path for top in ("apps", "tariffsite") for path in (ROOT / top).rglob("*.py") if "migrations" not in path.parts
]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(path.read_text())
    for path in FILES
}
# Each of these is a model and the plain value that it stores, or is named by Django.
SHARED_NAMES = {"CheckSheetEntry", "Command", "Finding", "Outcome", "Rate", "Sheet"}


def imports_of(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield from (
                name if (name := f"{node.module}.{each.name}") in MODULES else node.module for each in node.names
            )


def test_no_folder_has_more_than_twenty_modules():
    counts = Counter(
        path.parent
        for path in [*FILES, *(ROOT / "tests").rglob("*.py"), *(ROOT / "benchmarks").glob("*.py")]
        if path.stem != "__init__"
    )
    assert {str(folder): count for folder, count in counts.items() if count > 20} == {}


def test_every_module_opens_by_saying_what_it_is():
    openings = {
        name: (ast.get_docstring(tree) or "?").partition("\n")[0] for name, tree in MODULES.items() if tree.body
    }
    assert [name for name, opening in openings.items() if opening.endswith("?")] == []


def test_no_two_public_classes_share_a_name():
    homes = defaultdict(list)
    for module, tree in MODULES.items():
        for node in tree.body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                homes[node.name].append(module)
    assert {name for name, modules in homes.items() if len(modules) > 1} == SHARED_NAMES


def test_no_modules_import_one_another_in_a_cycle():
    graph = {name: set(imports_of(tree)) & MODULES.keys() - {name} for name, tree in MODULES.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)  # raises CycleError, which names one
