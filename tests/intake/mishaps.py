"""Readers that go wrong, each in its own way, for a child process to run."""

import ctypes
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path


def crash(*, progress):
    ctypes.string_at(0)


def stall(*, progress):
    time.sleep(600)


def crawl(*, progress):
    while True:
        progress(1, 2)
        time.sleep(0.05)


def swell(*, progress):
    held = b"x" * (400 << 20)
    time.sleep(600)
    return held


def blunder(*, progress):
    return 1 / 0


def vanish(*, progress):
    print("last words", flush=True)
    os._exit(7)


def spin(trace, *, progress):
    """Start a process and make a file, say where they are, and then hold the GIL forever."""
    helper = subprocess.Popen(["sleep", "600"])
    Path(trace).write_text(f"{os.getpid()}\n{helper.pid}\n{tempfile.mkdtemp()}")
    progress(1, 2)
    re.match(r"(a+)+b", "a" * 99)
