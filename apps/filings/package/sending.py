"""What sending a package takes: a ready e-mail message, or the values that a filing system asks for."""

from email.message import EmailMessage
from email.policy import SMTP
from io import BytesIO
from mimetypes import guess_type
from zipfile import ZipFile

from apps.filings.composing import Composition
from apps.filings.models import Filing
from apps.filings.package.assembly import ENCLOSURES, BuiltFile
from apps.filings.package.letters import caption_of
from apps.looseleaf.dates import long_date
from apps.looseleaf.sheets import full_name


def ready_message(filing: Filing, package: BuiltFile) -> BuiltFile:
    """An unsent message with the package's PDF and enclosures attached, since mail filters often stop a ZIP."""
    tariff, message, stem = filing.tariff, EmailMessage(SMTP), package.name.removesuffix(".zip")
    carrier, commission = tariff.carrier, tariff.commission
    subject = f"{carrier.name}, {tariff.designation}, {caption_of(filing)}: {filing.title}"
    message["Subject"] = " ".join(subject.split())
    for header, address in (("From", carrier.email), ("To", commission.filing_email)):
        if address:
            message[header] = address
    message["X-Unsent"] = "1"  # so that Outlook opens it as a draft
    signature = filter(None, (carrier.contact, carrier.name, carrier.telephone, carrier.email))
    message.set_content(
        f"To the {commission.recipient or commission.name}:\n\n"
        f"Attached for filing is {caption_of(filing)} of {carrier.name}: {filing.title}. "
        f"Its effective date is {long_date(filing.effective)}.\n\nPlease confirm that you have received it.\n\n"
        + "\n".join(signature)
    )
    with ZipFile(BytesIO(package.data)) as archive:
        enclosed = {name: name.removeprefix(ENCLOSURES) for name in archive.namelist() if name.startswith(ENCLOSURES)}
        for name, shown in ({"combined.pdf": f"{stem}.pdf"} | enclosed).items():
            kind = guess_type(shown)[0] or ""
            is_opaque = kind.startswith(("application/", "image/"))  # any other would be recoded as text
            main, _, sub = (kind if is_opaque else "application/octet-stream").partition("/")
            message.add_attachment(archive.read(name), main, sub, filename=shown)
    return BuiltFile(f"{stem}.eml", bytes(message), package.problems)


def values_to_copy(filing: Filing, composition: Composition) -> dict[str, str]:
    """The facts of a filing, by label, for typing into a commission's electronic filing system."""
    tariff, edition = filing.tariff, composition.edition
    is_withdrawal = filing.ends_id == tariff.pk
    kind = "New tariff" if filing.whole_tariff else "Withdrawal of a tariff" if is_withdrawal else "Tariff revision"
    values = {
        "Company": full_name(tariff.carrier.name, tariff.carrier.dba),
        "Tariff": tariff.designation,
        "Kind of submission": "Substitute sheets" if filing.substitutes_id else kind,
        "Tracking number": filing.substitutes.docket if filing.substitutes else filing.docket,
        "Purpose": " ".join((filing.purpose or filing.title).split()),
        "Issue date": f"{filing.sheets_issued:%m/%d/%Y}",
        "Effective date": f"{filing.effective:%m/%d/%Y}",
        f"{edition.style.sheet_word}s": ""
        if filing.whole_tariff
        else "; ".join(map(edition.label, composition.sheets)),
    }
    return {label: value for label, value in values.items() if value}
