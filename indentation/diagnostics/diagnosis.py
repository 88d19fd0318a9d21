"""What is asked of a first pass that has ended."""

from collections.abc import Callable, Sequence

from ..errors import ParseError
from ..formal.errors import GrammarError
from .explaining.causes import find_fault
from .explaining.failure import Failure
from .explaining.search import Search
from .explaining.wording import column_range
from .rereading import Rereader, Run
from .rereading.tabs import mixed_tabs_error
from .rereading.traces import Tracer


def explain(run: Run) -> ParseError:
    """The error for a run that failed."""
    return find_fault(Search(Failure(_with_sound_tabs(run)))).error


def check_mixed_tabs(run: Run) -> None:
    """Raise if a run that succeeded would have gone otherwise with another width of tab."""
    if run.source.doubtful_tabs:
        _with_sound_tabs(run)


def trace(run: Run, write: Callable[[str], object]) -> None:
    Tracer(run, write).read()


def expectations(run: Run) -> tuple[int, frozenset[str]]:
    """The furthest failure, in the only form that parsy can report."""
    failure = Failure(_with_sound_tabs(run))
    if failure.position == failure.recorder.open_comment:
        return failure.position, frozenset({"a comment that is closed"})
    columns = {f"a token in {column_range(miss)}" for miss in failure.misplaced}
    return failure.position if failure.misses else -1, frozenset(columns or {name.text for name in failure.names})


def reread(run: Run, doubtful_tabs: Sequence[int]) -> Rereader:
    """Go over a run again, with a look at each of these places."""
    reading = Rereader(run)
    if doubtful_tabs:
        reading.checks_tabs, reading.landmarks = True, sorted([*doubtful_tabs, *run.changes])
    try:
        reading.read()
    except GrammarError:
        trace(run, lambda line: None)  # meets the same loop, with none of its rules narrowed away
        raise
    return reading


def _with_sound_tabs(run: Run) -> Rereader:
    reading = reread(run, run.source.doubtful_tabs)
    if reading.mixed_tabs:
        raise mixed_tabs_error(run.source, *min(reading.mixed_tabs.items()))
    return reading
