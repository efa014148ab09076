"""An office of two, with a tariff imported."""

import pytest

from apps.intake.services import import_file
from apps.tariffs.services import confirm_tariff
from tests.builders import sample
from tests.filings.office import Office
from tests.support.shared import shared


@pytest.fixture
def reviewer(db, django_user_model):
    return django_user_model.objects.create_superuser("reviewer")


@pytest.fixture
def office_for(paralegal, reviewer, stored_files):
    """`office_for(path)`: an office that has imported this tariff."""
    return lambda path: Office(import_file(path.read_bytes(), path.name, by=paralegal).tariff, paralegal, reviewer)


@pytest.fixture
def office(office_for):
    """With the Rhode Island sample, which has no defects."""
    return office_for(sample("ri"))


@pytest.fixture
def real(office_for):
    """`real(name)`: an office with one of the real tariffs, whose inferred numbers are confirmed."""

    def office(name):
        made = office_for(shared(f"tariffs/real/{name}.md"))
        confirm_tariff(made.tariff, by=made.preparer, unknown_are_original=True)
        return made

    return office
