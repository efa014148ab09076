"""Every module, name and argument of release 0.1 can still be used, and the project uses none that has moved."""

import inspect
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from apps.deprecated import MOVED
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
    parameters = {k: v for k, v in inspect.signature(getattr(holder, name)).parameters.items() if k != "self"}
    positional, _, named = (part.strip(",") for part in arguments.partition("*"))
    positional, named = positional.split(",") if positional else [], named.split(",") if named else []
    if list(parameters)[: len(positional)] != positional or not set(named) <= set(parameters):
        return f"{path} takes other arguments"
    added = [parameter for key, parameter in parameters.items() if key not in positional + named]
    if any(new.default is new.empty and new.kind not in (new.VAR_KEYWORD, new.VAR_POSITIONAL) for new in added):
        return f"{path} needs a new argument"
    return None


def test_every_released_name_is_still_there():
    losses = [
        f"{path}: {why}"
        for path, names in RELEASED.items()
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


def test_an_old_path_warns_and_gives_the_same_module():
    program = "import apps.looseleaf.body as old, apps.looseleaf.text.body as new; assert old is new"
    done = subprocess.run([sys.executable, "-Walways", "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "DeprecationWarning: apps.looseleaf.body is now apps.looseleaf.text.body." in done.stderr


def test_the_project_uses_no_old_path():
    old = re.compile(rf"(?:from|import) (?:{'|'.join(re.escape(k) for k, v in MOVED.items() if k + '.' not in v)})\b")
    folders = ("apps", "tariffsite", "tests", "fuzz", "benchmarks")
    files = [path for folder in folders for path in (ROOT / folder).rglob("*.py") if path != Path(__file__)]
    assert [path for path in files if old.search(path.read_text())] == []
