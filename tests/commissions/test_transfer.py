import json

import pytest

from apps.commissions.models import Commission
from apps.commissions.services import find_commission
from apps.commissions.transfer import export_commissions, import_commissions
from apps.looseleaf.refusal import Refused
from tests.support.forms import form_on
from tests.support.screens import address, link, words

pytestmark = pytest.mark.django_db


def exported():
    return export_commissions(Commission.objects.all())


def test_what_one_site_exports_another_imports_whole(signed_in):
    listing = signed_in.get(address("commissions_commission_changelist"))
    data = b"".join(signed_in.get(link(listing, "Export")).streaming_content)
    Commission.objects.exclude(code="ID").delete()
    find_commission("ID").notice_rules.update(days=99)
    form = form_on(signed_in, link(listing, "Import"))
    told = words(signed_in.get(form.send(file=data)["Location"]))
    assert "Added: FL, MO, RI. Already here, and left alone: ID." in told
    assert find_commission("ID").notice_rules.first().days == 99
    form.send(file=data, replace=True)
    assert exported() == data


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"time_zone": "Central"}, "RI, time_zone: This is not a time zone"),
        ({"closed_days": "Soon"}, "not understood"),
        ({"colour": "red"}, "“colour” is not known"),
        ({"name": "a\0"}, "Null characters"),
        ({"name": "\ud800"}, "cannot be stored"),
        ({"name": ["a"]}, "must be text"),
        ({"code": "FL"}, "twice"),
        ({"code": 5}, "two letters"),
        ({"notice_rules": [{"kind": "text", "confirmed": "no"}]}, "true or false"),
        ({"notice_rules": [{"kind": "text", "days": -1}]}, "days: "),
        ({"notice_rules": [{"kind": "merger"}]}, "kind: "),
        ({"notice_rules": 3}, "not a file of commissions"),
    ],
)
def test_a_wrong_value_is_named_and_nothing_is_imported(paralegal, change, cause):
    document = json.loads(before := exported())
    document["commissions"][0]["recipient"] = "Changed"
    document["commissions"][-1] |= change
    with pytest.raises(Refused, match=cause):
        import_commissions(json.dumps(document).encode(), by=paralegal, replace=True)
    assert exported() == before


@pytest.mark.parametrize(
    "data", [b"", b"[]", b"%PDF\xff", b"[" * 100_000, b'{"tariffsite_commissions": 2}', b" " * 3_000_000], ids=len
)
def test_another_file_is_refused(paralegal, data):
    with pytest.raises(Refused, match=r"not a file of commissions|later version|over 2 MB"):
        import_commissions(data, by=paralegal)


def test_only_a_superuser_imports(person):
    with pytest.raises(Refused, match="whole site"):
        import_commissions(exported(), by=person("administrator"))
