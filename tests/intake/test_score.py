"""The reader and the rules against the answer keys of real tariffs."""

import os
import subprocess
import sys

import pytest

from tests.support.shared import ROOT, shared


@pytest.mark.parametrize(
    "name",
    [
        "real/fl-us-lec.md",
        "real/id-bt-communications.md",
        "real/mo-buyers-united.md",
        "real/ri-business-telecom.md",
        "office/ri-clean.txt",
        "office/ri-faulty.txt",
        "office/ri-faulty-scan.pdf",
        "office/ri-clean.docx",
        "office/ri-faulty.docx",
        "office/ri-clean.pdf",
        "office/ri-faulty.pdf",
    ],
)
def test_the_answer_key_holds(name):
    command = [sys.executable, shared("score"), shared(f"tariffs/{name}")]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | {"PYTHON": sys.executable}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "1 of 1 files hold" in done.stdout
