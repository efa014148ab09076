"""Reading and checking a text tariff, against eyecite finding the citations in the same text."""

import argparse
from pathlib import Path

from eyecite import get_citations

from apps.intake.reading import read_tariff
from apps.integrity.rules import check
from benchmarks.measure import Targets, median_seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    data = parser.parse_args().file.read_bytes()
    text = data.decode()
    ours, theirs = median_seconds(lambda: check(read_tariff(data).edition), lambda: get_citations(text))
    print(f"Read and check: {ours:.3f} s. get_citations: {theirs:.3f} s.")
    targets = Targets()
    targets.at_most("Our time over eyecite's", ours / theirs, 0.6)
    targets.exit()


if __name__ == "__main__":
    main()
