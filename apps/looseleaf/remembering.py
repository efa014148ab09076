"""Remembering what a sheet's words come to, so that checking a tariff again reads only the sheets that changed."""

from collections.abc import Callable, Iterable
from functools import lru_cache, wraps
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, TypeVar

from apps.looseleaf.text.body import Body

if TYPE_CHECKING:
    from apps.looseleaf.sheets import Sheet

Context = ParamSpec("Context")
Result = TypeVar("Result")

SHEETS = 8192  # the most that one process remembers
_LONGEST = 10_000  # characters: more than fits a page, so it is rare, and would only crowd the memory


def remembered(work: Callable[Concatenate[Body, Context], Result]) -> Callable[Concatenate["Sheet", Context], Result]:
    """Makes a pure function of a body into one of a sheet, which runs only if the text or the other arguments are new.

    Since it sees nothing else of the sheet, no result can go stale. Results are shared, so leave them as they are.
    """

    @wraps(work)
    def recall(sheet: "Sheet", /, *context: Context.args, **named: Context.kwargs) -> Result:
        notes = _notes_on(sheet.text) if len(sheet.text) <= _LONGEST and not named else {}
        note = notes.get(work)
        if note is None or note[0] != context:
            note = notes[work] = context, work(sheet.body, *context, **named)
        result: Result = note[1]
        return result

    return recall


def keep_in_mind(sheets: Iterable["Sheet"]) -> None:
    """Make these the last to be forgotten."""
    for sheet in sheets:
        _notes_on(sheet.text)


@lru_cache(SHEETS)
def _notes_on(text: str) -> dict[object, tuple[object, Any]]:
    """For each function, the arguments that it was last given with this text, and its result."""
    return {}
