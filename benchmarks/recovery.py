"""What errors cost, in clean parses of the same input."""

from functools import partial

from . import settings
from .measure import attempt, best_times

_LINES = 10_000


def _with_a_mistake(text: str, share: float) -> str:
    """In the first assignment after this share of the text."""
    at = text.index(" = ", int(len(text) * share))
    return text[:at] + " =" + text[at:]


def recovery() -> None:
    parser, text = settings.ours(), settings.many_lines(_LINES)
    places = {"on the first line": 0.0, "in the middle": 0.5, "near the end": 0.99}
    broken = {f"one error {where}": _with_a_mistake(text, share) for where, share in places.items()}
    for name, mistaken in broken.items():
        if len(parser.parse_recovering(mistaken)[1]) != 1:
            raise SystemExit(f"{name}: recovery gives another number of errors")
    broken["an error every 50 lines"] = settings.with_mistakes(_LINES)
    times = best_times(
        {
            "clean": partial(parser.parse, text),
            **{name: partial(parser.parse_recovering, mistaken, max_errors=None) for name, mistaken in broken.items()},
            "`parse`, with an error near the end": partial(attempt, parser.parse, broken["one error near the end"]),
        }
    )
    clean = times.pop("clean")
    print(f"\n`parse_recovering` on {_LINES:,} lines of settings, in clean parses")
    for name, seconds in times.items():
        print(f"  {name:40}{seconds / clean:8.1f}")
