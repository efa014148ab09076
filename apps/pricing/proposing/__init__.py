"""The reader that proposes each service's plan from the sheets."""
