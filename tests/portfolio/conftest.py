import pytest

from apps.portfolio import full_text


@pytest.fixture(params=["rare", "common"])
def rare_or_common(request, monkeypatch):
    """Words are found in two ways, which must agree."""
    if request.param == "common":
        monkeypatch.setattr(full_text, "RARE", 0)
