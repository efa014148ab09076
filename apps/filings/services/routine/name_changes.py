"""The service that drafts a change of the company's name, by a replacement or by an adoption notice."""

from collections import Counter
from collections.abc import Mapping
from datetime import date

from django.contrib.auth.models import User

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.models import Role
from apps.accounts.services import save_carrier
from apps.filings.baseline import FilingBaseline
from apps.filings.models import Filing
from apps.filings.package.parts import PackagePart
from apps.filings.services.access import require_preparer
from apps.filings.services.details import store_new_filing
from apps.filings.services.draft_sheets import write_new_sheet
from apps.filings.services.overflow import flow_all
from apps.filings.services.recompute import editing
from apps.filings.services.whole_tariffs import replace_tariff
from apps.looseleaf.drafting.company_names import name_forms, renamed, usual_names
from apps.looseleaf.drafting.whole_tariffs import adoption_notice
from apps.looseleaf.effect.notice_periods import FilingKind
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import full_name
from apps.tariffs.editions import latest_edition
from apps.tariffs.models import Tariff

Names = tuple[str, str]  # the legal name and the d/b/a


def names_on_file(tariff: Tariff) -> Names:
    """The names that head most of the tariff's sheets, which stay as they were filed when the carrier is renamed."""
    heads = Counter(
        (sheet.masthead.carrier, sheet.masthead.dba) for sheet in latest_edition(tariff).sheets if sheet.masthead
    )
    return max(heads, key=heads.__getitem__, default=(tariff.carrier.name, tariff.carrier.dba))


@events.atomic()
def change_name(
    tariff: Tariff,
    name: str,
    *,
    by: User,
    dba: str = "",
    by_adoption: bool = False,
    designation: str = "",
    forms: Mapping[str, str] | None = None,
) -> Filing:
    """Draft the filing that puts a tariff under the company's new name, and rename the carrier if that is still to do.

    A replacement changes each of `forms` in the text: by default, every form that is surely the old name.
    """
    require_preparer(by, tariff.carrier)
    old, new = names_on_file(tariff), (" ".join(name.split()), " ".join(dba.split()))
    if new == old:
        raise Refused("That is the name that the sheets have now.")
    edition = latest_edition(tariff)
    issuer = FilingBaseline(Filing(tariff=tariff, effective=edition.as_of or date.max)).issuer()
    _rename_carrier(tariff, new, by)
    if by_adoption:
        filing = _adoption(tariff, old, new, by)
    else:
        found = name_forms(edition.by_number.values(), old, new)
        wanted = {form.old: form.new for form in found if form.is_sure} if forms is None else forms
        # A form that stays must be named too, or a shorter one would be changed inside it.
        kept = {form.old: form.old for form in found}
        renaming = {"carrier": old[0], "dba": old[1], "forms": usual_names(old, new) | kept | dict(wanted)}
        designation = designation or tariff.designation
        filing = replace_tariff(tariff, by=by, carrier=tariff.carrier, designation=designation, renaming=renaming)
    with editing(filing, by=by) as baseline:
        filing.title = f"Change of name to {full_name(*new)}"[:200]
        filing.purpose = (
            f"The company has changed its name from {full_name(*old)} to {full_name(*new).rstrip('.')}. "
            "No rate, term or condition changes."
        )
        filing.issuer = "" if tariff.carrier.issuer else renamed(issuer, usual_names(old, new))
        flow_all(baseline, by)
    return filing


def _rename_carrier(tariff: Tariff, new: Names, by: User) -> None:
    carrier = tariff.carrier
    carrier.refresh_from_db()
    if (carrier.name, carrier.dba) == new:
        return
    if not access.has_role(by, Role.ADMINISTRATOR, carrier):
        raise Refused(
            f"Only an administrator can rename {carrier}. Ask one to enter the new name, then come back here."
        )
    carrier.name, carrier.dba = new
    save_carrier(carrier, by=by)


def _adoption(tariff: Tariff, old: Names, new: Names, by: User) -> Filing:
    filing = Filing(tariff=tariff, title="Adoption notice", chosen_kinds=[FilingKind.TEXT.value])
    filing.package_parts = {PackagePart.RATE_EXHIBIT.value: False}
    store_new_filing(filing, by=by)
    with editing(filing, by=by) as baseline:
        if not baseline.before.sheets:
            raise Refused(f"{tariff} has no sheets on file to adopt.")
        text = adoption_notice(full_name(*old), full_name(*new), tariff.designation, tariff.commission.name)
        write_new_sheet(baseline, baseline.before.sheets[0].number, text, by)
    return filing
