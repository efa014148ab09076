"""The register of rates: what is charged on a day, what was charged before, and what other states charge."""
