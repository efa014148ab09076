"""An office of two, with a tariff imported."""

import pytest

from apps.intake.services import import_file
from tests.builders import sample
from tests.filings.office import Office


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
