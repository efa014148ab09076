"""The reader and the rules against the answer keys of real tariffs."""

import os
import subprocess
import sys

import pytest

from tests.support.shared import ROOT, shared

pytestmark = pytest.mark.full

OFFICE = [
    f"office/{state}-{kind}.{suffix}"
    for state in ("id", "ri")
    for kind in ("clean", "faulty")
    for suffix in ("txt", "docx", "pdf")
]
REAL = ["fl-us-lec", "id-bt-communications", "mo-buyers-united", "ri-business-telecom", "ri-deltacom"]


def score(script, *files):
    command = [sys.executable, shared(script), *files]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | {"PYTHON": sys.executable}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("name", [*(f"real/{name}.md" for name in REAL), *OFFICE, "office/ri-faulty-scan.pdf"])
def test_the_answer_key_holds(name):
    with_wording = ["--wording"] * (name.startswith("real/") or "-clean" in name)
    assert "1 of 1 files hold" in score("score", *with_wording, shared(f"tariffs/{name}"))


def test_every_form_holds():
    assert "forms hold" in score("score-forms", *sorted(shared("tariffs/forms").iterdir()))


def test_the_filed_tariffs_meet_their_targets():
    assert "0/31 refused" in score("score-filed", *sorted(shared("tariffs/filed").iterdir()))
