"""The PDF writer of sheets and letters, and the test of whether a sheet fits its page."""

from apps.printing.pdf.fonts import FULL_SIZE, SMALLEST_SIZE
from apps.printing.pdf.sheets import Fit, fit
from apps.printing.pdf.writer import PrintResult, write_pdf

__all__ = ["FULL_SIZE", "SMALLEST_SIZE", "Fit", "PrintResult", "fit", "write_pdf"]
