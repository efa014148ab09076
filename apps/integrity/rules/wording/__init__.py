"""The rules on wording. A false alarm costs more than a miss here, so each keeps to what it can be sure of."""

from apps.integrity.rules.wording import (  # noqa: F401 - importing a module registers its rules
    amounts,
    carriers,
    charges,
    citing,
    leftovers,
    spelling,
    terms,
    vocabulary,
)
