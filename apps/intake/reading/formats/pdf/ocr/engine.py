"""The two neural networks that come in RapidOCR's package: one finds lines of text, the other reads one.

They are run directly. RapidOCR's own pipeline may download files, knows no alphabet but all of Chinese and Latin,
and gives neither the place nor the certainty of each letter.
"""

import unicodedata
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution
from itertools import groupby
from typing import Any

import cv2
import numpy as np
import onnxruntime
from numpy.typing import NDArray

Pixels = NDArray[Any]  # rows of shades of gray

_FINDING_SIDE = 1120  # pixels on the page's longer side: lines show at half the size that letters need
_READING_HEIGHT = 48
_ALPHABET = (*map(chr, range(0x20, 0x7F)), *"§¶¢°½¼¾®©™†‡•–—‘’“”×éñ¹²³")


@dataclass(frozen=True, slots=True)
class TextBand:
    """The middle of a line of text, about half as thick as its letters are tall."""

    x: float
    y: float
    length: float
    thickness: float
    angle: float  # degrees clockwise, from -90 to 90


@dataclass(frozen=True, slots=True)
class OcrCharacter:
    """One recognized character, with its position and certainty."""

    text: str
    x: float  # a column within it
    certainty: float


def find_bands(page: Pixels) -> list[TextBand]:
    scale = _FINDING_SIDE / max(page.shape)
    height, width = (max(32, round(side * scale / 32) * 32) for side in page.shape)
    likelihood = _run("det", cv2.resize(page, (width, height), interpolation=cv2.INTER_AREA))[0]
    text = (cv2.resize(likelihood, page.shape[::-1]) > 0.3).astype(np.uint8)
    bands = []
    for outline in cv2.findContours(text, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        (x, y), (length, thickness), angle = cv2.minAreaRect(outline)
        if thickness > length:
            length, thickness, angle = thickness, length, angle + 90
        if thickness >= 3:
            bands.append(TextBand(x, y, length, thickness, (angle + 90) % 180 - 90))
    return bands


def recognize(line: Pixels) -> list[OcrCharacter]:
    width = max(16, round(line.shape[1] * _READING_HEIGHT / line.shape[0]))
    alphabet, stands_for = _alphabet()
    # Each row is a slice of the line, and gives the odds of each letter. The first stands for "nothing new".
    odds = _run("rec", cv2.resize(line, (width, _READING_HEIGHT), interpolation=cv2.INTER_CUBIC))
    written = odds.argmax(axis=1) > 0
    odds = odds @ stands_for
    # What looked most like a letter of another alphabet becomes an uncertain one of ours, rather than nothing.
    best = np.where(written, odds[:, 1:].argmax(axis=1) + 1, 0)
    letters = []
    for index, run in groupby(range(len(odds)), key=lambda row: best[row]):
        rows = list(run)
        if index:
            x = (rows[0] + rows[-1] + 1) / 2 * line.shape[1] / len(odds)
            letters.append(OcrCharacter(alphabet[index], x, float(odds[rows, index].max())))
    return letters


def _run(network: str, picture: Pixels) -> Pixels:
    session = _session(network)
    batch = np.repeat((picture.astype(np.float32) / 127.5 - 1)[None, None], 3, axis=1)
    return np.asarray(session.run(None, {session.get_inputs()[0].name: batch})[0][0])


@cache
def _session(network: str) -> Any:
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.log_severity_level = 3
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")  # the site needs the cores too
    model = distribution("rapidocr").locate_file(f"rapidocr/models/PP-OCRv6_{network}_small.onnx")
    return onnxruntime.InferenceSession(str(model), options, providers=["CPUExecutionProvider"])


@cache
def _alphabet() -> tuple[list[str], Pixels]:
    """Our letters, and which of them each of the network's stands for. To it, an "a" with a speck beneath is "ạ"."""
    known = ["", *_session("rec").get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    ours = {letter: column for column, letter in enumerate(["", *_ALPHABET])}
    stands_for = np.zeros((len(known), len(ours)), np.float32)
    for row, letter in enumerate(known):
        bare = "".join(part for part in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(part))
        if column := ours.get(letter) or ours.get(bare):
            stands_for[row, column] = 1
    return list(ours), stands_for
