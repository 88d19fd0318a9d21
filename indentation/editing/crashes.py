"""What to tell a grammar's author when a callback raises."""

import traceback
from pathlib import Path

from ..formal.errors import GrammarError

_LIBRARY = Path(__file__).parents[1]


def describe_crash(error: BaseException) -> str:
    if isinstance(error, GrammarError):
        return f"the grammar is at fault: {error}"
    frames = traceback.extract_tb(error.__traceback__)
    own = [one for one in frames if not one.filename.startswith("<") and _LIBRARY not in Path(one.filename).parents]
    place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return f"the parser raised {type(error).__name__}: {error}{place}"
