"""Printing a tariff as PDF, against LibreOffice converting the same tariff from Word."""

import argparse
import resource
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from apps.intake.reading import read_tariff
from apps.printing.editions import lay_out_edition
from apps.printing.pdf import write_pdf
from apps.printing.word import write_word
from benchmarks.measure import Targets, median_seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    edition = read_tariff(parser.parse_args().file.read_bytes()).edition
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "tariff.docx").write_bytes(write_word(lay_out_edition(edition), title="Tariff"))
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        convert = ["soffice", profile, "--headless", "--convert-to", "pdf", "tariff.docx"]
        ours, theirs = median_seconds(
            lambda: write_pdf(lay_out_edition(edition), title="Tariff"),
            lambda: subprocess.run(convert, cwd=folder, check=True, capture_output=True),
            rounds=5,
        )
    print(f"{len(edition.sheets)} sheets. Ours: {ours:.2f} s. LibreOffice: {theirs:.2f} s.")
    targets = Targets()
    targets.at_least("LibreOffice's time over ours", theirs / ours, 4)
    targets.at_most(
        "Peak memory of this process, in MB", resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, 150
    )
    targets.exit()


if __name__ == "__main__":
    main()
