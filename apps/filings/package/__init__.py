"""The filing package: the sheets, redline and letters that go to the commission."""

from apps.filings.package.assembly import BuiltFile, build_package
from apps.filings.package.wording import CUSTOMER_NOTICE, FIELDS, LETTER

__all__ = ["CUSTOMER_NOTICE", "FIELDS", "LETTER", "BuiltFile", "build_package"]
