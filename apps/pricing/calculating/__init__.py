"""The calculators. Each takes a plan and the facts, and gives an amount with its arithmetic, in Decimal."""
