"""Test inputs from a grammar."""

from collections.abc import Callable, Iterable

try:
    from hypothesis import strategies
except ImportError as error:
    raise ImportError('indentation.testing needs Hypothesis: pip install "parsy-indentation[testing]"') from error

from ..engine.nodes import node_of
from ..parser import Parser
from ..running import switch_names
from .making import Maker
from .words import Samples

__all__ = ["texts"]


def texts(
    parser: Parser[object], *, samples: Samples | None = None, switches: Iterable[str] = ()
) -> strategies.SearchStrategy[str]:
    """A Hypothesis strategy for texts that `parser` accepts with these `switches`. The grammar must lower.

    `samples` has texts to use in place of invented ones, by the token's parser or by its name.
    """
    node_of(parser)
    maker = Maker(parser, samples or {}, switch_names(switches))
    maker.warm_up()

    @strategies.composite
    def texts(draw: strategies.DrawFn) -> str:
        return maker.make(_Drawn(draw))

    return texts()


class _Drawn:
    """Choices that Hypothesis makes, and so can shrink."""

    def __init__(self, draw: strategies.DrawFn) -> None:
        self._draw, self._random = draw, draw(strategies.randoms(use_true_random=False))

    def below(self, limit: int) -> int:
        return self._random.randrange(limit)

    def perhaps(self, action: Callable[[], None], tosses: int) -> None:
        self._draw(_perhaps(action, tosses))


@strategies.composite
def _perhaps(draw: strategies.DrawFn, action: Callable[[], None], tosses: int) -> None:
    """As a strategy of its own, so that Hypothesis can drop or copy all that `action` draws at once."""
    if any(draw(strategies.booleans()) for _ in range(tosses)):
        action()
