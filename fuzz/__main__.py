"""Fuzz each target for a time, on one core: python -m fuzz [--seconds 100] [TARGET ...]

Exits 1 if anything was found. Each kind of failure leaves its shortest input and its traceback in `--into`.
"""

import argparse
import re
import subprocess
import sys
import traceback
from contextlib import suppress
from pathlib import Path
from random import Random

import atheris

TARGETS = (
    "text",
    "sheet",
    "document",
    "workbook",
    "header",
    "letter",
    "word",
    "boxes",
    "pdf",
    "plan",
    "calls",
    "closed_days",
    "kind",
)
STRUCTURED = ("word", "boxes")  # a change to their raw bytes would only test a parser that is not ours


def fuzz(name: str, seconds: int, folder: Path) -> None:
    """Does not return: libFuzzer ends the process."""
    with atheris.instrument_imports(include=["apps"]):
        from apps.looseleaf.refusal import Refused
        from fuzz import mutations, seeds, targets
    for index, seed in enumerate(getattr(seeds, name)()):
        (folder / "corpus" / f"seed-{index}").write_bytes(seed)

    def attempt(data: bytes) -> None:
        try:
            with suppress(Refused):
                getattr(targets, name)(data)
        except Exception:
            keep(data, traceback.format_exc(), folder)

    def mutate(data: bytes, most: int, seed: int) -> bytes:
        chance, change = Random(seed), getattr(mutations, "text" if name == "sheet" else name, None)
        if change is None or (name not in STRUCTURED and chance.random() < 0.2):
            return atheris.Mutate(data, min(most, len(data) + 100))
        return changed if len(changed := change(data, chance)) <= most else data

    options = [f"-max_total_time={seconds}", "-max_len=200000", "-timeout=30", "-print_final_stats=1"]
    atheris.Setup(
        [name, str(folder / "corpus"), f"-artifact_prefix={folder}/", *options], attempt, custom_mutator=mutate
    )
    atheris.Fuzz()


def keep(data: bytes, trace: str, folder: Path) -> None:
    """Named by where it was raised, so that the run can go on to find others."""
    module, line = re.findall(r'File ".*/(?:apps|fuzz)/(.*)\.py", line (\d+)', trace)[-1]
    case = folder / f"crash-{module.replace('/', '-')}-{line}"
    if not case.exists() or len(data) < case.stat().st_size:
        case.write_bytes(data)
        case.with_suffix(".txt").write_text(trace, errors="replace")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=TARGETS, help=", ".join(TARGETS))
    parser.add_argument("--seconds", type=int, default=100)
    parser.add_argument("--into", type=Path, default=Path(".fuzz"))
    parser.add_argument("--here", action="store_true", help="one target, in this process")
    asked = parser.parse_args()
    failed = False
    for name in asked.targets:
        (folder := asked.into / name).joinpath("corpus").mkdir(parents=True, exist_ok=True)
        if asked.here:
            fuzz(name, asked.seconds, folder)
        command = [sys.executable, "-m", "fuzz", "--here", f"--seconds={asked.seconds}", f"--into={asked.into}", name]
        run = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
        counted = re.search(r"number_of_executed_units: (\d+)", run.stderr)
        found = sorted(path for path in folder.glob("*-*") if not path.suffix)
        print(
            f"{name}: {counted[1] if counted else 0} executions, {len(found)} findings", *found, sep="\n  ", flush=True
        )
        if run.returncode:
            print(run.stdout[-2000:], run.stderr[-2000:], file=sys.stderr)
        failed |= bool(found or run.returncode)
    sys.exit(failed)


main()
