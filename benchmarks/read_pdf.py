"""Reading and checking PDFs with empty caches, against `pdftotext -layout` taking their text."""

import argparse
import subprocess
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from apps.intake.reading import read_tariff
from apps.integrity.rules import check
from apps.printing.editions import lay_out_edition
from apps.printing.pdf import write_pdf
from benchmarks.measure import Targets, median_seconds

PAGES = 150


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, help="PDFs. Any other tariff is printed as one of 150 pages")
    targets = Targets()
    for file in parser.parse_args().files:
        targets.at_most(f"{file.name}, our time over pdftotext's", _ratio(file), 5)
    targets.exit()


def _ratio(file: Path) -> float:
    data = file.read_bytes() if file.suffix == ".pdf" else _printed(file.read_bytes())
    with TemporaryDirectory() as folder:
        (Path(folder) / "tariff.pdf").write_bytes(data)
        ours, theirs = median_seconds(
            lambda: check(read_tariff(data).edition),
            lambda: subprocess.run(["pdftotext", "-layout", "tariff.pdf"], cwd=folder, check=True),
            rounds=5,
        )
    print(f"Read and check: {ours:.3f} s. pdftotext: {theirs:.3f} s.")
    return ours / theirs


def _printed(data: bytes) -> bytes:
    """The tariff, lengthened with copies of its later sheets under new numbers."""
    edition = read_tariff(data).edition
    sheets = list(edition.sheets[:PAGES])
    for sheet in islice(cycle(edition.sheets[len(sheets) // 4 :]), PAGES - len(sheets)):
        sheets.append(replace(sheet, number=sheets[-1].number.next_whole(), left_in=False))
    return write_pdf(lay_out_edition(replace(edition, sheets=tuple(sheets))), title="Tariff").data


if __name__ == "__main__":
    main()
