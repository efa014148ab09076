"""A memo of what is parsed from each sheet's text, so that checking again reads only the sheets that changed."""

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar

from apps.looseleaf.text.body import Body

Context = ParamSpec("Context")
Result = TypeVar("Result")

MEMO_SIZE = 8192  # the most texts that one process keeps results for
_MAX_LENGTH = 10_000  # characters: more than fits a page, so it is rare, and would only crowd the memo


class HasBody(Protocol):
    """What the memo needs of a sheet."""

    @property
    def text(self) -> str: ...

    @property
    def body(self) -> Body: ...


def memoize_by_text(
    work: Callable[Concatenate[Body, Context], Result],
) -> Callable[Concatenate[HasBody, Context], Result]:
    """Memoize a pure function of a `Body`. The result takes a sheet, and runs only for new text or arguments.

    Since it sees nothing else of the sheet, no result can go stale. Results are shared, so do not change them.
    """

    @wraps(work)
    def memoized(sheet: HasBody, /, *context: Context.args, **named: Context.kwargs) -> Result:
        memo = _memo_of(sheet.text) if len(sheet.text) <= _MAX_LENGTH and not named else {}
        entry = memo.get(work)
        if entry is None or entry[0] != context:
            entry = memo[work] = context, work(sheet.body, *context, **named)
        result: Result = entry[1]
        return result

    return memoized


def touch_sheets(sheets: Iterable[HasBody]) -> None:
    """Mark these sheets as just used, so that their results are evicted last."""
    for sheet in sheets:
        _memo_of(sheet.text)


@lru_cache(MEMO_SIZE)
def _memo_of(text: str) -> dict[object, tuple[object, Any]]:
    """For each function, the arguments that it was last given with this text, and its result."""
    return {}


@contextmanager
def gc_paused() -> Iterator[None]:
    """Pause Python's cycle collector, which would walk a growing edition again and again, and free nothing."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
