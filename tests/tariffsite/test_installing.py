"""Installed outside the checkout, from a wheel or from git, the product does its main job."""

import ast
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import packages_distributions
from pathlib import Path
from zipfile import ZipFile

import pypdfium2
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from apps.intake.reading import read_tariff
from apps.printing.editions import lay_out_edition
from apps.printing.pdf import write_pdf
from tests.builders import sample
from tests.support.browser import expect
from tests.support.processes import program
from tests.support.shared import ROOT
from tests.support.sites import Site

pytestmark = pytest.mark.full

PRODUCT = ("apps", "static", "tariffsite", "templates")
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir", "--disable-pip-version-check"]


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("GIT_", "PYTHONPATH"))}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def repository(tmp_path):
    """The working tree, without what git ignores, as a repository of one commit."""
    git, copy = program("git"), tmp_path / "repository"
    run(git, "init", copy, cwd=tmp_path)
    run(git, f"--work-tree={ROOT}", "add", "--all", cwd=copy)
    who = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"]
    run(git, *who, "commit", "--message=Working tree", cwd=copy)
    run(git, "checkout", "--", ".", cwd=copy)
    return copy


def wheel_of(repository):
    product = {
        path.relative_to(repository).as_posix()
        for top in PRODUCT
        for path in (repository / top).rglob("*")
        if path.is_file()
    }
    (repository / "data").mkdir()  # as in a checkout that has been run
    (repository / "data" / "notes.txt").touch()
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir=..", ".", cwd=repository)
    (wheel,) = repository.parent.glob("*.whl")
    with ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == product
    return wheel


def git_url_of(repository):
    return f"git+{repository.as_uri()}"


def install(source, home):
    """The `tariffsite` command of a new environment, which borrows the dependencies from this one."""
    venv.create(home, symlinks=True)
    (packages,) = home.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    run(home / "bin/python", "-m", "pip", "install", *OFFLINE, "--no-compile", "--ignore-installed", source, cwd=home)
    return home / "bin/tariffsite"


@pytest.fixture(params=[wheel_of, git_url_of], ids=["wheel", "git"])
def installed(request, repository, tmp_path):
    command = install(request.param(repository), tmp_path / "environment")
    shutil.rmtree(repository)
    site = Site(tmp_path, {"PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": ""}, command=[str(command)])
    try:
        site.start("--samples")
        yield site
    finally:
        site.process.stop()
        print(site.process.output)


def test_the_main_job(installed, page, tmp_path):
    where = installed.shell("import apps, tariffsite; print(*apps.__path__, *tariffsite.__path__, sep='\\n')")
    assert [Path(path).is_relative_to(tmp_path / "environment") for path in where.splitlines()] == [True, True]
    edition = read_tariff(sample("id").read_bytes()).edition
    text = sample("id").read_text().replace(edition.carrier, "Installed Telephone, Inc.")
    (pdf := tmp_path / "tariff.pdf").write_bytes(
        write_pdf(lay_out_edition(read_tariff(text.encode()).edition), title="T").data
    )
    statics = {}
    page.on("response", lambda reply: "/static/" in reply.url and statics.update({reply.url: reply.status}))

    page.goto(installed.url)
    page.get_by_label("Username").fill(installed.admin[0])
    page.get_by_label("Password").fill(installed.admin[1])
    page.get_by_label("Password").press("Enter")
    expect(page.get_by_role("link", name=edition.carrier).first).to_be_visible()  # a sample
    page.get_by_role("link", name="Upload a tariff").click()
    page.get_by_label("Tariff file").set_input_files(pdf)
    page.get_by_role("button", name="Upload").click()
    page.get_by_role("button", name="Put it on record").click()
    expect(page.locator("#live")).to_contain_text("Checked 10 sheets")
    page.get_by_role("link", name="2.9 does not exist").click()
    expect(page.locator(".paper mark .broken")).to_contain_text("2.9")
    page.get_by_role("link", name="Back to the tariff").click()
    page.get_by_role("link", name="Print or save").click()
    page.get_by_role("button", name="Make the file").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download", exact=True).click()

    printed = download.value.path().read_bytes()
    with pypdfium2.PdfDocument(printed) as document:
        assert len(document) == 10
        assert "Installed Telephone" in document[0].get_textpage().get_text_range()
    assert b"SourceSerif" in printed
    assert f"{installed.url}/static/tariffsite/screens.css" in statics
    assert {url: status for url, status in statics.items() if status >= 400} == {}
    assert '"level": "error"' not in installed.process.output


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module


def test_all_that_the_product_imports_is_a_declared_dependency(settings):
    """The installations above can see the development tools too, so they would not notice."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]

    def undeclared(modules, requirements):
        declared = {canonicalize_name(Requirement(requirement).name) for requirement in requirements}
        others = {module.partition(".")[0] for module in modules} - {*sys.stdlib_module_names, *PRODUCT}
        return {name for name in others if not declared & set(map(canonicalize_name, providers.get(name, [])))}

    providers = packages_distributions()
    named = [*settings.INSTALLED_APPS, *settings.MIDDLEWARE]
    imports = {path: list(imported_by(path)) for top in PRODUCT for path in (ROOT / top).rglob("*.py")}
    ocr = [module for path in imports if "ocr" in path.relative_to(ROOT).as_posix() for module in imports[path]]
    rest = [module for path in imports if "ocr" not in path.relative_to(ROOT).as_posix() for module in imports[path]]
    assert undeclared(rest + named, [*project["dependencies"], "drf-spectacular-sidecar"]) == set()
    assert undeclared(ocr, project["dependencies"] + project["optional-dependencies"]["ocr"]) == set()
    assert undeclared(["pytest"], project["dependencies"]) == {"pytest"}
