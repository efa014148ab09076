import pytest

from apps.portfolio.index import full_text


@pytest.fixture(params=["rare", "common"])
def rare_or_common(request, monkeypatch):
    """Words are found in two ways, which must agree. So are tariffs, and common words go with many of them."""
    if request.param == "common":
        monkeypatch.setattr(full_text, "RARE", 0)
        monkeypatch.setattr("apps.tariffs.access.FEW", 0)
