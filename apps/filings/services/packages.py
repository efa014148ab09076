"""Services for a filing's package, which is printed anew while the filing is open and frozen once it is filed."""

from collections.abc import Callable
from hashlib import sha256

from django.core.files.base import ContentFile

from apps.core.storage import read_stored_file
from apps.filings.approval import changes_since_approval
from apps.filings.composing import Composition, composition_of
from apps.filings.models import Filing, FilingState, Package
from apps.filings.package import BuiltFile, build_package
from apps.filings.package.sending import ready_message
from apps.looseleaf.refusal import Refused


def package_of(filing: Filing, progress: Callable[[str], None] = lambda stage: None) -> BuiltFile:
    if filing.is_imported:
        raise Refused("This filing was made elsewhere and imported, so it has no package. Its file is on its page.")
    frozen = Package.objects.filter(filing=filing).first()
    if frozen is None:
        composition = composition_of(filing)
        is_final = filing.state == FilingState.APPROVED and not changes_since_approval(filing, composition)
        return build_package(filing, composition, draft=not is_final, progress=progress)
    return BuiltFile(frozen.name, read_stored_file(frozen.file, frozen.name, frozen.sha256), tuple(frozen.problems))


def freeze(filing: Filing, composition: Composition) -> Package:
    """Build and store the final package. If that fails, nothing is filed."""
    built = build_package(filing, composition, draft=False)
    package = Package(filing=filing, name=built.name, sha256=sha256(built.data).hexdigest(), problems=built.problems)
    try:
        package.file.save(built.name, ContentFile(built.data), save=False)
    except OSError as error:
        raise Refused(f"The package could not be saved, so nothing was filed: {error.strerror}.") from error
    package.save()
    return package


def message_of(filing: Filing, progress: Callable[[str], None] = lambda stage: None) -> BuiltFile:
    """An e-mail message that is ready to send to the commission. A draft has none, so that none is sent by mistake."""
    is_approved = filing.state == FilingState.APPROVED and not changes_since_approval(filing, composition_of(filing))
    if not (is_approved or filing.issuance_id):
        raise Refused("The message can be made once the filing is approved, and while it is still as approved.")
    return ready_message(filing, package_of(filing, progress))
