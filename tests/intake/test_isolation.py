"""Whatever becomes of the reader, its caller gets a sentence, and nothing is left running."""

import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from io import BytesIO
from pathlib import Path

import pypdfium2
import pytest
from PIL import Image

from apps.intake.isolation import READING, ReaderError, pages_of, picture_of, read_in_subprocess
from apps.intake.isolation.parent import run_in_subprocess
from apps.intake.reading import Unreadable, read_tariff
from tests.intake import mishaps
from tests.intake.reading.other_files import as_pdf, as_word, photocopy, saved, specimen
from tests.support.processes import Process, has_ended, wait_for
from tests.support.shared import ROOT

EDITION = specimen()
PDF = as_pdf(EDITION)
COUNT = len(EDITION.sheets)


def test_a_file_reads_the_same_apart_with_progress_for_each_page():
    steps = []
    reading = read_in_subprocess(PDF, commission="mo", progress=lambda *step: steps.append(step))
    assert reading == read_tariff(PDF, commission="mo")
    assert steps == [(page, COUNT) for page in range(1, COUNT + 1)]


def test_a_refusal_keeps_its_words_and_a_loose_sheet_is_let_through():
    with pytest.raises(Unreadable, match=r"^The file does not look like a tariff"):
        read_in_subprocess(b"Calls cost 5 cents.")
    assert read_in_subprocess(b"Calls cost 5 cents.", loose=True).edition.sheets[0].text == "Calls cost 5 cents."


@pytest.mark.parametrize(
    ("work", "limit", "cause"),
    [
        (mishaps.crash, {}, r"crashed the reader \(Segmentation fault"),
        (mishaps.stall, {"silence": 1}, "no progress for 1 seconds"),
        (mishaps.crawl, {"seconds": 2}, "longer than the limit of 2 seconds"),
        (mishaps.swell, {"megabytes": 200}, "limit of 200 MB of memory"),
    ],
)
def test_a_reader_that_goes_wrong_is_a_refusal(work, limit, cause):
    with pytest.raises(Unreadable, match=cause):
        run_in_subprocess(work, replace(READING, **limit))


@pytest.mark.parametrize(("work", "trace"), [(mishaps.blunder, "ZeroDivisionError"), (mishaps.vanish, "last words")])
def test_a_fault_in_the_program_is_not_blamed_on_the_file(work, trace):
    with pytest.raises(ReaderError, match=trace):
        run_in_subprocess(work, READING)


def assert_nothing_is_left(trace):
    *pids, folder = trace.read_text().splitlines()
    wait_for(lambda: all(has_ended(int(pid)) for pid in pids) and not Path(folder).exists(), "the child to be gone")


def test_an_exception_from_progress_ends_the_child_and_passes_through(tmp_path):
    def cancel(done, total):
        raise TimeoutError("cancelled")

    with pytest.raises(TimeoutError, match="cancelled"):
        run_in_subprocess(partial(mishaps.spin, tmp_path / "trace"), READING, cancel)
    assert_nothing_is_left(tmp_path / "trace")


def test_the_child_dies_with_its_parent(tmp_path):
    script = (
        "import functools, sys; from apps.intake.isolation import READING, run_in_subprocess as run;"
        " from tests.intake import mishaps;"
        "run(functools.partial(mishaps.spin, sys.argv[1]), READING, lambda *step: print('begun', flush=True))"
    )
    parent = Process([sys.executable, "-c", script, tmp_path / "trace"], tmp_path / "log", cwd=ROOT)
    parent.wait_for(lambda: "begun" in parent.output, "the work began")
    parent.stop(signal.SIGKILL)
    assert_nothing_is_left(tmp_path / "trace")


def test_pages_are_drawn_for_several_threads_at_once():
    with ThreadPoolExecutor(3) as pool:
        pictures = list(pool.map(partial(picture_of, PDF), (1, 2, COUNT)))
    assert len(set(pictures)) == 3
    assert {(image.format, image.width) for image in map(Image.open, map(BytesIO, pictures))} == {("PNG", 1100)}


@pytest.mark.parametrize(
    ("pdf", "page", "cause"),
    [(PDF, 0, "no page 0"), (PDF, 99, "no page 99"), (b"%PDF-", 1, "damaged")],
    ids=["before", "after", "damaged"],
)
def test_a_page_that_is_not_there_is_refused(pdf, page, cause):
    with pytest.raises(Unreadable, match=cause):
        picture_of(pdf, page)


@pytest.mark.full
def test_the_pages_of_a_word_file_come_with_their_text():
    pdf, texts = pages_of(as_word(EDITION))
    assert len(pypdfium2.PdfDocument(pdf)) == COUNT
    assert all(EDITION.label(sheet) in text for sheet, text in zip(EDITION.sheets, texts, strict=True))


def test_the_pages_of_a_fax_have_the_shape_of_their_paper():
    first, second = (photocopy(PDF, index).resize((1700, 1100)) for index in (0, 1))
    pdf, texts = pages_of(saved(first, "TIFF", save_all=True, append_images=[second], dpi=(200, 100)))
    assert ([page.get_size() for page in pypdfium2.PdfDocument(pdf)], texts) == ([(612, 792)] * 2, ["", ""])


def test_text_and_pdf_need_no_other_pages():
    assert (pages_of(b"Original Page 1"), pages_of(PDF)) == (None, None)
