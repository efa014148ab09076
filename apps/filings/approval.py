"""The comparison of a filing with what its reviewer approved. Nothing here writes."""

from collections.abc import Iterator

from apps.accounts.eventlog.seals import text_seal
from apps.accounts.models import Seal
from apps.filings.composing import Composition, sources_of
from apps.filings.models import Action, Approval, Filing, Step
from apps.filings.package.letters import FilingLetters
from apps.looseleaf.dates import long_date
from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.sheets import Sheet, as_headed, full_name
from apps.looseleaf.text.word_diff import difference_in_words


def approval_of(filing: Filing, composition: Composition, step: Step) -> Approval:
    """The filing as it is now, as an unsaved `Approval`."""
    parts = _parts(filing, composition)
    return Approval(step=step, issued=filing.issued, effective=filing.effective, sources=_sources(filing), parts=parts)


def changes_since_approval(filing: Filing, composition: Composition) -> list[str]:
    """A sentence for each way in which the filing differs from its last approval.

    Later dates are allowed, and so is whatever was generated on the check sheet and in the contents.
    """
    step = _last_approval(filing)
    if step is None:
        return ["No approval of it is on record."]
    if not hasattr(step, "approval"):
        return list(_changes_from_seals(step, composition))
    approved, parts = step.approval, _parts(filing, composition)
    dates = ("issue", approved.issued, filing.issued), ("effective", approved.effective, filing.effective)
    return [
        *(
            _difference(name, approved.parts.get(name), parts.get(name))
            for name in parts | approved.parts
            if approved.parts.get(name) != parts.get(name)
        ),
        *(
            f"The {name} date was {long_date(was)}, and is now {long_date(now)}."
            for name, was, now in dates
            if now < was
        ),
    ]


def altered_sources(filing: Filing) -> list[str]:
    """The numbers of an approved filing's sheets whose stored text is not what was approved.

    Every edit undoes an approval, so these were changed outside the application.
    """
    step = _last_approval(filing)
    if step is None or not hasattr(step, "approval"):
        return []
    approved, stored = step.approval.sources, _sources(filing)
    return [number for number in stored | approved if stored.get(number) != approved.get(number)]


def _last_approval(filing: Filing) -> Step | None:
    return filing.steps.filter(action=Action.APPROVE).select_related("approval").last()


def _sources(filing: Filing) -> dict[str, str]:
    return {str(number): source for number, source in sources_of(filing).items()}


def _is_generated(sheet: Sheet) -> bool:
    return bool(sheet.entries or read_rows(sheet.body))


def _parts(filing: Filing, composition: Composition) -> dict[str, str]:
    edition, sources, parts = composition.edition, sources_of(filing), {}
    for sheet in composition.sheets:
        name = edition.name(sheet)
        if not _is_generated(sheet):
            parts[name] = sheet.text
            cancels = "" if sheet.cancels is None else edition.style.cancels_line(sheet.number, sheet.cancels)
            label = as_headed(sheet, edition.style.printed_label(sheet.number, sheet.revision))
            parts[f"the label of {name}"] = "\n".join(
                filter(None, (edition.style.caption(sheet.number), label, cancels))
            )
        elif sheet.number in sources:
            parts[name] = sources[sheet.number]
        parts["the header"] = f"{full_name(edition.carrier, edition.dba)}\n{edition.designation}"
        parts["the footer"] = sheet.issuer
    return parts | FilingLetters(filing, composition).wording()


def _changes_from_seals(step: Step, composition: Composition) -> Iterator[str]:
    """For an approval by release 0.1, which sealed only the hash of each sheet's text."""
    event = Seal.objects.filter(kind=Step.seal_kind, key=step.pk).values("event")
    sealed = dict(Seal.objects.filter(event__in=event, kind="text").values_list("sheet", "sha256"))
    for sheet in composition.sheets:
        name, number = composition.edition.name(sheet), str(sheet.number)
        if sealed.pop(number, None) != text_seal(name, number, sheet.text).sha256 and not _is_generated(sheet):
            yield f"The text of {name} has changed."
    others = (sheet for sheet in composition.edition.sheets if not sheet.left_in and _is_generated(sheet))
    for number in sorted(sealed.keys() - {str(sheet.number) for sheet in others}):
        yield f"Sheet {number} is no longer in it."


def _difference(name: str, was: str | None, now: str | None) -> str:
    name = name[0].upper() + name[1:]
    if was is None or now is None:
        return f"{name} {'was not in it' if was is None else 'is no longer in it'}."
    before, after = difference_in_words(was, now)
    return f"{name} read “{before}”, and now reads “{after}”."
