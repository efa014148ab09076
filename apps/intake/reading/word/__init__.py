"""A Word file (.docx) as source lines.

parts -> tracked changes accepted -> strips -> pages -> floats placed -> source lines
"""

from apps.intake.reading.limits import Unreadable, refuse_long_lines
from apps.intake.reading.source import Extract, Progress, SourceLine
from apps.intake.reading.word.leaves import Leaf
from apps.intake.reading.word.lines import page_lines
from apps.intake.reading.word.package import Package
from apps.intake.reading.word.pagination import paginate
from apps.intake.reading.word.remarks import Remark, Remarks
from apps.intake.reading.word.sections import read_sections
from apps.intake.reading.word.story import Story

__all__ = ["word_extract"]


def word_extract(data: bytes, progress: Progress | None = None) -> Extract:
    """Raises `Unreadable`, with the cause, for a file that is damaged or holds no words."""
    package, remarks = Package(data), Remarks()
    story = Story(package, remarks)
    leaves = paginate(read_sections(package, story, remarks), remarks)
    _refuse_without_words(leaves, remarks)
    kept = [leaf for leaf, following in zip(leaves, [*leaves[1:], None], strict=True) if _is_sheet(leaf, following)]
    remarks[Remark.EMPTY_PAGE] = len(leaves) - len(kept)
    lines: list[SourceLine] = []
    for done, leaf in enumerate(kept, 1):
        if lines:
            lines.append(SourceLine("", page_break=True, place=leaf.place))
        lines += page_lines(leaf, ours=story.styles.are_ours)
        if progress:
            progress(done, len(kept))
    refuse_long_lines([line.text for line in lines])
    return Extract(lines, tuple(remarks.sentences()))


def _is_sheet(leaf: Leaf, following: Leaf | None) -> bool:
    """An empty page is a sheet only if it is a section to itself, under a label of its own."""
    return leaf.has_text or (leaf.is_first and bool(leaf.label) and not (following and following.label == leaf.label))


def _refuse_without_words(leaves: list[Leaf], remarks: Remarks) -> None:
    if any(strip.text for leaf in leaves for strip in leaf.body()):
        return
    if remarks[Remark.PICTURE]:
        raise Unreadable(
            "The Word file holds only pictures of its pages. Save it as a PDF and upload that, to be read as a scan."
        )
    if remarks[Remark.ENCLOSURE]:
        raise Unreadable("The Word file only draws in other documents. Open it in Word and save it again as .docx.")
    raise Unreadable("The Word file holds no text.")
