"""What is asked of a first pass that has ended."""

from collections.abc import Callable

from ..errors import ParseError
from .brackets import BracketPairs
from .causes import find_fault
from .replay import Replay
from .rereading import Run
from .scene import Scene
from .scouting import scouted
from .traces import Tracer
from .wording import column_range


def explain(run: Run) -> ParseError:
    """The error for a run that failed."""
    return find_fault(Scene(scouted(run, run.source.doubtful_tabs), BracketPairs(run.source))).error


def check_mixed_tabs(run: Run) -> None:
    """Raise if a run that succeeded would have gone otherwise with another width of tab."""
    if run.source.doubtful_tabs:
        scouted(run, run.source.doubtful_tabs)


def trace(run: Run, write: Callable[[str], object]) -> None:
    Tracer(run, write).reread()


def expectations(run: Run) -> tuple[int, frozenset[str]]:
    """The furthest failure, in the only form that parsy can report."""
    check_mixed_tabs(run)
    replay = Replay(run)
    replay.reread()
    failure = replay.failure()
    if replay.open_comment is not None and failure.position == replay.open_comment:
        return failure.position, frozenset({"a comment that is closed"})
    columns = {f"a token in {column_range(miss)}" for miss in failure.misplaced}
    return failure.position, frozenset(columns or {name.text for name in failure.names})
