"""The pins agree with pyproject.toml. If not, run `make pin`."""

import re
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
EXTRAS = [each for name, extra in PROJECT["optional-dependencies"].items() if name != "fuzz" for each in extra]
DECLARED = {
    "requirements.txt": PROJECT["dependencies"],
    "requirements-ocr.txt": PROJECT["dependencies"] + PROJECT["optional-dependencies"]["ocr"],
    "requirements-test.txt": PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"],
    "requirements-dev.txt": PROJECT["dependencies"] + EXTRAS,
    "requirements-fuzz.txt": PROJECT["dependencies"] + PROJECT["optional-dependencies"]["fuzz"],
}


def pins(name):
    lines = [pin for line in (ROOT / name).read_text().splitlines() if (pin := line.partition("#")[0].strip())]
    assert [line for line in lines if not re.fullmatch(r"[\w.-]+==[\w.]+", line)] == [], "no index, link or path"
    return dict(line.split("==") for line in lines)


@pytest.mark.parametrize("name", DECLARED)
def test_every_dependency_is_pinned_within_its_range(name):
    pinned = pins(name)
    for requirement in map(Requirement, DECLARED[name]):
        assert pinned[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_tests_run_on_the_versions_that_users_get():
    assert (
        pins("requirements.txt").items() <= pins("requirements-ocr.txt").items() <= pins("requirements-dev.txt").items()
    )
    assert (
        pins("requirements.txt").items()
        <= pins("requirements-test.txt").items()
        <= pins("requirements-dev.txt").items()
    )


def test_the_quick_tests_install_no_browser_and_no_ocr():
    assert not {"playwright", "rapidocr", "onnxruntime"} & pins("requirements-test.txt").keys()
