"""Reading and checking a PDF of 150 pages, against `pdftotext -layout` taking its text."""

import argparse
import subprocess
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from apps.intake.reading import read_tariff
from apps.integrity.rules import check
from apps.printing.editions import pages_of
from apps.printing.pdf import write_pdf
from benchmarks.measure import Targets, median_seconds

PAGES = 150


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="a PDF, or any other tariff, which is printed as one of 150 pages")
    file = parser.parse_args().file
    data = file.read_bytes() if file.suffix == ".pdf" else _printed(file.read_bytes())
    with TemporaryDirectory() as folder:
        (Path(folder) / "tariff.pdf").write_bytes(data)
        ours, theirs = median_seconds(
            lambda: check(read_tariff(data).edition),
            lambda: subprocess.run(["pdftotext", "-layout", "tariff.pdf"], cwd=folder, check=True),
            rounds=11,
        )
    print(f"{len(read_tariff(data).edition.sheets)} sheets. Read and check: {ours:.3f} s. pdftotext: {theirs:.3f} s.")
    targets = Targets()
    targets.at_most("Our time over pdftotext's", ours / theirs, 6)
    targets.exit()


def _printed(data: bytes) -> bytes:
    """The tariff, lengthened with copies of its later sheets under new numbers."""
    edition = read_tariff(data).edition
    sheets = list(edition.sheets[:PAGES])
    for sheet in islice(cycle(edition.sheets[len(sheets) // 4 :]), PAGES - len(sheets)):
        sheets.append(replace(sheet, number=sheets[-1].number.next_whole(), left_in=False))
    return write_pdf(pages_of(replace(edition, sheets=tuple(sheets))), title="Tariff").data


if __name__ == "__main__":
    main()
