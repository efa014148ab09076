import pytest

from apps.looseleaf.rates.bands import read_bands
from apps.looseleaf.text.body import Body


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("0 - 999\t$1\n1,000 – 1,999\t$2\n2,000 +\t$3", ["0-999 1000-1999 2000-None"]),
        ("Less than $50\t0%\n$50.00 to $99.99\t2%\n$100 and over\t4%", ["0-50 50.00-99.99 100-None"]),
        ("Miles\t0-10\t11-22\tOver 22\nDay\t$1\t$2\t$3", ["0-10 11-22 22-None"]),
        ("From\tTo\tDiscount\n$0\t$100\t1%\n$101\t$200\t2%", ["0-100 101-200"]),
        ("Up to 100\t$1\nUp to 500\t$2\nUp to 900\t$3", ["0-100 100-500 500-900"]),
        ("0-10\t$1\n11-20\t$2\n0-10\t$3\n11-20\t$4", ["0-10 11-20", "0-10 11-20"]),
        ("0-10\t$0.10 - $0.30\n11-20\t$0.20 - $0.40", ["0-10 11-20"]),
        ("Installation\t$10.00 - $50.00\t$5.00 - $20.00", []),
        ("221-229\tNorth\n431-438\tSouth\n760-769\tEast", []),
        ("8:00 - 5:00\tDay\n5:00 - 11:00\tEvening", []),
        ("0 - 10\n11 - 20", []),
    ],
)
def test_bands(table, expected):
    found = read_bands(Body.parse(table))
    assert [" ".join(f"{band.low}-{band.high}" for band in series) for series in found] == expected
