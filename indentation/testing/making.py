"""Texts for one parser, from any source of choices."""

import re
import warnings
from functools import lru_cache, partial
from math import inf

from .. import formal
from ..engine.nodes import node_of
from ..engine.state import initial_state
from ..errors import ParseError
from ..formal import GrammarError
from ..lowering import lower
from ..parser import Parser
from ..running import Options
from .drafts import Chooser, Draft, Drafter
from .fitting import Fitting, RandomChooser
from .forms import Forms
from .typesetting import typeset
from .words import Samples, Vocabulary

_STEPS = (2, 4, 1, 3, 8)
_STYLES = ["plain"] * 18 + ["tabs", "CRLF"]
_DEPTHS_TO_SEARCH_AT = [8] * 200 + [8, 6, 4, 2, 0] * 300
_REHEARSALS = 20


class Maker:
    def __init__(self, parser: Parser[object], samples: Samples, switches: frozenset[str]) -> None:
        self._parser, self._options = parser, Options(compiled=True, switches=switches)
        try:
            lowered = lower(parser, switches=switches)
        except GrammarError as error:
            raise GrammarError(f"texts needs a grammar that lowers, and this one does not: {error}") from None
        if parser._prepared.facts.reads_tokens:
            raise GrammarError("texts needs a parser of text, and this one reads the tokens of another lexer")
        terminals = {name: node_of(terminal) for name, terminal in lowered.terminals.items()}
        vocabulary = Vocabulary(node_of(parser), lowered.grammar, terminals, samples)
        forms, root = Forms(lowered.grammar, terminals, vocabulary.words), formal.NonTerminal(lowered.grammar.start)
        if forms.cost(root) == inf:
            lacking = vocabulary.unknown + vocabulary.refused
            raise GrammarError(_ask_for_samples(lacking) if lacking else "this grammar accepts no text at all")
        if vocabulary.unknown:
            warnings.warn(f"{_ask_for_samples(vocabulary.unknown)}. Until then it is left out", stacklevel=3)
        leading = getattr(lowered.terminals, "leading", None)
        self._leading = leading.space if leading else None
        self._drafter, self._accepts = Drafter(forms), lru_cache(maxsize=256)(self._is_accepted)
        self._form = forms.of(root)
        self._start = self._find_start()

    def warm_up(self) -> None:
        """The parser is compiled as it is reached. Hypothesis would count that against the first examples."""
        for seed in range(_REHEARSALS):
            self.make(RandomChooser(seed))

    def make(self, chooser: Chooser) -> str:
        step = _STEPS[chooser.below(len(_STEPS))]
        wish = self._drafter.draw(self._form, chooser)
        text = Fitting(self._drafter, partial(self._text_of, step=step), self._start).fit(wish)
        if text is None:  # it was found with the first of the steps
            text = self._text_of(self._start) or ""
        return self._restyled(text, chooser)

    def _restyled(self, text: str, chooser: Chooser) -> str:
        """Perhaps with a last line break, tabs or CRLF."""
        if chooser.below(2) and self._accepts(text + "\n"):
            text += "\n"
        style = _STYLES[chooser.below(len(_STYLES))]
        restyled = text.replace("\n", "\r\n") if style == "CRLF" else text
        if style == "tabs":
            restyled = re.sub("(?m)^ +", lambda blanks: "\t" * len(blanks[0]), text)
        return restyled if self._accepts(restyled) else text

    def _text_of(self, draft: Draft, step: int = _STEPS[0]) -> str | None:
        text = typeset(draft.steps(), self._leading, step)
        return text if text is not None and self._accepts(text) else None

    def _is_accepted(self, text: str) -> bool:
        """As by `parse`, but without the work of explaining a failure."""
        prepared = self._parser._prepared
        source = prepared.open(text)
        try:
            if source.doubtful_tabs:
                return bool(prepared.parse(text, self._options, whole=True))
            return bool(prepared.first_pass(prepared.engine(source, self._options), initial_state(source.first), True))
        except GrammarError:
            raise
        except Exception:  # also from a callback, such as a date's for the 99th of a month
            return False

    def _find_start(self) -> Draft:
        """A small draft that is accepted."""
        if self._text_of(Draft(self._form)) is not None:
            return Draft(self._form)
        for seed, depth in enumerate(_DEPTHS_TO_SEARCH_AT):
            draft = self._drafter.draw(self._form, RandomChooser(seed), depth)
            if self._text_of(draft) is not None:
                return draft
        simplest = typeset(Draft(self._form).steps(), self._leading, _STEPS[0]) or ""
        reason = "its tokens find no place"
        try:
            self._parser.parse(simplest, switches=self._options.switches)
        except ParseError as error:
            reason = error.reason
        except Exception as error:
            reason = repr(error)
        raise GrammarError(
            f"texts found no text that the parser accepts; for {simplest!r} it says: {reason}. "
            "If a check refuses most texts of a token, pass good ones in samples={name or parser: [text, ...]}"
        )


def _ask_for_samples(names: list[str]) -> str:
    return f"texts cannot invent a text for {', '.join(map(repr, names))}; pass samples={{{names[0]!r}: [...]}}"
