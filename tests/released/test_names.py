"""Every module, name and argument of release 0.1 can still be used, and the project uses none that has moved."""

import inspect
import re
import subprocess
import sys
from dataclasses import replace
from datetime import date
from importlib import import_module
from pathlib import Path

import pytest

from apps.deprecated import MOVED, RENAMED_ARGUMENTS
from tests.support.shared import ROOT

LINES = (Path(__file__).parent / "names-0.1.txt").read_text().splitlines()[1:]
RELEASED = {module: names for module, *names in map(str.split, LINES)}

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def lost(module, entry):
    """Why a program could no longer use the name, or None."""
    path, _, arguments = entry.rstrip(")").partition("(")
    owner, _, name = path.rpartition(".")
    holder = getattr(module, owner, None) if owner else module
    declared = {key for cls in getattr(holder, "__mro__", ()) for key in (*vars(cls), *inspect.get_annotations(cls))}
    declared |= {
        *getattr(holder, "declared_fields", ()),
        *getattr(holder, "_declared_fields", ()),
    }  # forms, serializers
    if name not in declared and not hasattr(holder, name):
        return f"{path} is gone"
    if "(" not in entry:
        return None
    function = getattr(holder, name)
    renamed = RENAMED_ARGUMENTS.get(getattr(function, "__module__", ""), {}).get(
        getattr(function, "__qualname__", ""), {}
    )
    formerly = {new: old for old, new in renamed.items()}
    parameters = {formerly.get(k, k): v for k, v in inspect.signature(function).parameters.items() if k != "self"}
    positional, _, named = (part.strip(",") for part in arguments.partition("*"))
    positional, named = positional.split(",") if positional else [], named.split(",") if named else []
    if list(parameters)[: len(positional)] != positional or not set(named) <= set(parameters):
        return f"{path} takes other arguments"
    added = [parameter for key, parameter in parameters.items() if key not in positional + named]
    if any(new.default is new.empty and new.kind not in (new.VAR_KEYWORD, new.VAR_POSITIONAL) for new in added):
        return f"{path} needs a new argument"
    return None


@pytest.mark.parametrize("ocr", [False, pytest.param(True, marks=pytest.mark.full)])
def test_every_released_name_is_still_there(ocr):
    losses = [
        f"{path}: {why}"
        for path, names in RELEASED.items()
        if (".ocr." in path) == ocr
        for name in names
        if (why := lost(import_module(path), name))
    ]
    assert not losses, "\n".join(losses)


def test_a_name_that_is_gone_would_be_noticed():
    module = import_module("apps.looseleaf.edition")
    assert lost(module, "Edition.label(sheet)") is None
    assert lost(module, "Edition.title") == "Edition.title is gone"
    assert lost(module, "Edition.label(page)") == "Edition.label takes other arguments"
    assert lost(module, "Edition.label()") == "Edition.label needs a new argument"


def run(program):
    """In a new process, where nothing has been imported yet. Returns its warnings."""
    done = subprocess.run([sys.executable, "-Walways", "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stderr


def test_an_old_path_warns_and_gives_the_same_module():
    warned = run("import apps.looseleaf.body as old, apps.looseleaf.text.body as new; assert old is new")
    assert "DeprecationWarning: apps.looseleaf.body is now apps.looseleaf.text.body." in warned


def test_an_old_path_of_the_project_package_works_first_thing():
    assert "tariffsite.web is now tariffsite.serving.web." in run("from tariffsite.web import listen")


def test_an_old_package_gives_modules_that_went_to_different_places():
    from apps.filings.admin import FilingAdmin, papers, standing

    assert (papers.__name__, standing.__name__) == (
        "apps.screens.filings.sheet_previews",
        "apps.screens.base.filing_status",
    )
    assert FilingAdmin is import_module("apps.screens.filings.admin").FilingAdmin
    assert not hasattr(import_module("apps.screens.filings"), "papers")


def test_old_classes_take_their_old_arguments_and_give_their_old_attributes():
    from apps.looseleaf.outcomes import Course, Force

    from apps.looseleaf.effect import Held

    day = date(2024, 6, 30)
    with pytest.warns(DeprecationWarning, match="The argument course is now timeline"):
        held = Held(key=1, revision=0, recorded_on=day, course=Course(day))
    assert held.course.force(day) is Force.IN_FORCE
    assert held.turning_days == {day}
    assert replace(held, course=None).timeline is None


def test_a_subclass_that_overrides_an_old_name_overrides_the_new_one():
    from apps.audit.api.routes import TariffRoute

    from apps.audit.api.tariffs import TariffSerializer

    class Mine(TariffRoute):
        shape = TariffSerializer

    assert Mine.response_serializer is TariffSerializer
    assert TariffRoute.response_serializer is None


def test_the_project_uses_no_old_path():
    """Nor an old name, in any line that a test runs: pyproject.toml makes its warning an error."""
    gone = {path for path in MOVED if not (ROOT / path.replace(".", "/") / "__init__.py").exists()}
    folders = ("apps", "tariffsite", "tests", "fuzz", "benchmarks")
    files = [path for folder in folders for path in (ROOT / folder).rglob("*.py") if path != Path(__file__)]
    imports = re.compile(r"(?:from|import) ([\w.]+)")
    assert [path for path in files if gone.intersection(imports.findall(path.read_text()))] == []
