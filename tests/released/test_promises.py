"""What was stored with a release opens whole, and a program written against its API keeps working."""

import json
from copy import deepcopy

import pytest
from drf_spectacular.generators import SchemaGenerator

from tests.released.make import HELD, HERE
from tests.support.sites import Site

RELEASES = sorted(path.parent.name for path in HERE.glob("*/backup.zip"))


@pytest.mark.full
@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
@pytest.mark.parametrize("release", RELEASES)
def test_its_backup_restores_migrates_and_verifies(request, tmp_path, release, database):
    site = Site(tmp_path, {"DATABASE_URL": request.getfixturevalue("postgres_url")} if database == "postgresql" else {})
    assert "The record is intact" in site.manage("restore", HERE / release / "backup.zip").stdout
    go_on = """
from apps.audit.verification import verify
from apps.filings.services import advance
from apps.portfolio.services import reindex
filing, preparer = Filing.objects.exclude(issuance=None).get(), User.objects.get(username="preparer")
reindex(advance(filing, "release", by=preparer).tariff)
assert not verify().problems
"""
    assert json.loads(site.shell(HELD + go_on)) == json.loads((HERE / release / "held.json").read_text())


def breaks(old, new):
    """Each way in which a client of the old schema could fail against the new."""
    for path, methods in old["paths"].items():
        for method, was in methods.items():
            if (now := new["paths"].get(path, {}).get(method)) is None:
                yield f"{method} {path} is gone"
                continue
            before, after = ({p["name"]: p for p in operation.get("parameters", [])} for operation in (was, now))
            for name in before | after:
                if name not in after or (after[name].get("required") and not before.get(name, {}).get("required")):
                    yield f"{path}: the parameter {name} is gone, or is now required"
                elif name in before and not _still_takes(before[name]["schema"], after[name]["schema"]):
                    yield f"{path}: the parameter {name} takes less"
            for form, content in was["responses"].get("200", {}).get("content", {}).items():
                offered = now["responses"]["200"].get("content", {}).get(form, {"schema": {"type": "gone"}})
                yield from _gives_less(f"{path} {form}", (content["schema"], old), (offered["schema"], new))


def _still_takes(was, now):
    return was.get("type") == now.get("type") and set(was.get("enum", [])) <= set(now.get("enum", was.get("enum", [])))


def _gives_less(where, one, other):
    was, now = (_resolved(*side) for side in (one, other))
    if was.get("type") != now.get("type") or (now.get("nullable") and not was.get("nullable")):
        yield f"{where} is gone, or has another type"
        return
    parts = {
        f".{name}": (part, now.get("properties", {}).get(name)) for name, part in was.get("properties", {}).items()
    }
    for name, (part, its) in (parts | ({"[]": (was["items"], now["items"])} if "items" in was else {})).items():
        yield from _gives_less(where + name, (part, one[1]), ({"type": "gone"} if its is None else its, other[1]))


def _resolved(schema, document):
    schema = schema | schema.get("allOf", [{}])[0]
    return schema | document["components"]["schemas"][schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema


@pytest.mark.django_db
@pytest.mark.parametrize("release", RELEASES)
def test_its_api_is_still_served(release):
    today = json.loads(json.dumps(SchemaGenerator().get_schema(public=True)))
    assert list(breaks(json.loads((HERE / release / "openapi.json").read_text()), today)) == []


def test_a_breaking_change_would_be_caught():
    old = json.loads((HERE / RELEASES[0] / "openapi.json").read_text())
    new = deepcopy(old)
    del new["paths"]["/api/v1/rates/"]
    new["paths"]["/api/v1/revisions/"]["get"]["parameters"][0]["required"] = True
    for schema in new["components"]["schemas"].values():
        schema.get("properties", {}).pop("slug", None)
    found = " ".join(breaks(old, new))
    assert all(words in found for words in ("rates/ is gone", "is now required", ".slug is gone"))
