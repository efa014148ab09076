"""Sheets and letters as PDF, and whether a sheet fits its page."""

from apps.printing.pdf.fonts import FULL_SIZE, SMALLEST_SIZE
from apps.printing.pdf.sheets import Fit, fit
from apps.printing.pdf.writer import Printed, write_pdf

__all__ = ["FULL_SIZE", "SMALLEST_SIZE", "Fit", "Printed", "fit", "write_pdf"]
