from datetime import date


def long_date(day: date) -> str:
    """June 16, 2003, as tariffs print it."""
    return f"{day:%B} {day.day}, {day.year}"
