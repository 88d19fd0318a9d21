"""A parser as the editing functions see it: what they keep of it, and its first pass over a text."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ..compiler.analysis import Analysis
from ..engine.log import Log
from ..engine.nodes import Node, Token, node_of
from ..engine.skipping import Skipper
from ..engine.source import TextSource
from ..engine.state import State, initial_state
from ..engine.survey import skippers_in, walk
from ..formal.errors import GrammarError
from ..parser import Parser
from ..rewriting.factoring import Factoring
from ..running import Options, Prepared
from .openings import Openings
from .outlining import Outliner
from .spelling import fixed_texts


class Reading(NamedTuple):
    """A first pass that has ended."""

    source: TextSource
    log: Log
    options: Options
    is_accepted: bool

    @property
    def start(self) -> State:
        return initial_state(self.source.first)


class Language:
    def __init__(self, prepared: Prepared) -> None:
        self.prepared = prepared
        self.root = prepared.root
        self._openings: dict[frozenset[str], Openings] = {}

    def read(self, text: str, switches: frozenset[str], stride: int | None = None) -> Reading:
        """`stride` is how much input a repetition reads between two checkpoints."""
        source, options = self.prepared.open(text), Options(switches=switches)
        assert isinstance(source, TextSource)
        engine = self.prepared.engine(source, options)
        if stride is not None:
            engine.log.stride = engine.stride = stride  # type: ignore[attr-defined]  # compiled code has its own copy
        result = None
        with ending_quietly():
            result = self.prepared.first_pass(engine, initial_state(source.first), whole=True)
        return Reading(source, engine.log, options, result is not None)

    @cached_property
    def outliner(self) -> Outliner:
        return Outliner(self.root)

    @cached_property
    def nodes(self) -> list[Node]:
        return list(walk(self.root))

    @cached_property
    def skippers(self) -> list[Skipper]:
        return list(dict.fromkeys(skippers_in(self.nodes)))

    @cached_property
    def beginnings(self) -> set[str]:
        """Each fixed text, as it is when only a part of it has been typed."""
        texts = {text for node in self.nodes if isinstance(node, Token) for text in fixed_texts(node)}
        return {text[:length] for text in texts for length in range(1, len(text))}

    def openings(self, switches: frozenset[str]) -> Openings:
        return self._openings.get(switches) or self._openings.setdefault(switches, Openings(switches))

    def nodes_met(self, log: Log) -> list[Node]:
        """Those that are known before parsing, and those that `bind` and `generate` went on with."""
        seen = set(self.nodes) if log.follows else set()
        parts = (part for entry in log.follows for part in entry if isinstance(part, Node))
        return self.nodes + [node for part in parts if part not in seen for node in walk(part, seen)]

    @cached_property
    def first_characters(self) -> dict[Node, int]:
        """For a node that must read something, the characters that it can start with, as a bit mask."""
        analysis = Analysis(self.root, True, {}, Factoring(frozenset()))  # as written
        for node in self.nodes:
            analysis.start(node)
        return analysis.first_characters


_languages: WeakKeyDictionary[Parser[object], Language] = WeakKeyDictionary()


def language_of(parser: Parser[object]) -> Language:
    node_of(parser)
    if parser not in _languages:
        if parser._prepared.facts.reads_tokens:
            raise TypeError("an editor needs a parser of text, and this one reads a sequence of tokens")
        _languages[parser] = Language(parser._prepared)
    return _languages[parser]


@contextmanager
def ending_quietly() -> Iterator[None]:
    """The user's code may raise on a text that was cut or blanked. On the true text, `parse_recovering` decides."""
    try:
        yield
    except GrammarError:
        raise
    except Exception:
        return


def check_text(text: object, index: int = 0) -> None:
    if not isinstance(text, str):
        raise TypeError(f"an editor works on a str, not on a {type(text).__name__}")
    if not 0 <= index <= len(text):
        raise ValueError(f"index {index} is not in the text, which has {len(text)} characters")


def blanked(text: str, stretches: Iterable[tuple[int, int]]) -> str:
    """The text with spaces in place of some stretches, so that everything else keeps its index, line and column."""
    pieces, done = [], 0
    for start, end in sorted(stretches):
        if end > done:
            start = max(start, done)
            pieces += [text[done:start], re.sub(r"\S", " ", text[start:end])]
            done = end
    return "".join([*pieces, text[done:]])
