"""The papers that go to the commission."""

from apps.filings.package.assembly import Built, build_package
from apps.filings.package.wording import CUSTOMER_NOTICE, FIELDS, LETTER

__all__ = ["CUSTOMER_NOTICE", "FIELDS", "LETTER", "Built", "build_package"]
