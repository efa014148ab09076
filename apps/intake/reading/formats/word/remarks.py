"""The notes for staff on what was met in a Word file."""

from collections import Counter
from collections.abc import Iterator
from enum import Enum


class Remark(Enum):
    """Something in a Word file that staff should be told of."""

    TRACKED = "The file has tracked changes ({}). It was read as if all of them had been accepted."
    COMMENT = "The file has comments ({}), which were not read as part of the tariff."
    HIDDEN = "Hidden text was left out, as it is when the file is printed."
    STRUCK = "Words that are struck through were left out."
    PICTURE = "The file has pictures or embedded objects ({}). Any words in them were not read."
    ENCLOSURE = "The file draws in other documents ({}), which were not read. Save it again in Word to merge them."
    LETTER = "Pages of a letter or an order ({}) were left out, as not part of the tariff."
    EMPTY_PAGE = "Pages with nothing between their header and footer ({}) were left out."
    ESTIMATED = (
        "The file does not record where some of its pages end ({}), so that was estimated. "
        "Save it again in Word, or upload it as a PDF, for exact sheets."
    )


class Remarks(Counter[Remark]):
    """A count of each kind of remark."""

    def sentences(self) -> Iterator[str]:
        return (remark.value.format(self[remark]) for remark in Remark if self[remark])
