"""Elimination of alignment and position, by either method."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal

from . import stages
from .compact import eliminate_compactly
from .grammar import Grammar
from .relations import GT, Relation

Method = Literal["compact", "paper"]


def eliminate(grammar: Grammar, mode: Relation = GT, method: Method = "compact") -> Grammar:
    """A grammar with no `align` and no `position`.

    Run in token mode `=` with the flag down, it gives the same result as `grammar` run in `mode`.
    """
    *_, (_, eliminated) = elimination_steps(grammar, mode, method)
    return eliminated


def elimination_steps(
    grammar: Grammar, mode: Relation = GT, method: Method = "compact"
) -> Iterator[tuple[str, Grammar]]:
    """Each stage of `eliminate`: its title, and the grammar after it."""
    if not isinstance(mode, Relation):
        raise TypeError(f"mode must be a relation such as GT, not {mode!r}")
    if method == "compact":
        yield "compact elimination", eliminate_compactly(grammar, mode)
    elif method == "paper":
        own_names = list(grammar.rules)
        steps: dict[str, Callable[..., Grammar]] = {
            "repetition elimination": stages.eliminate_repetitions,
            "atomic negations": stages.make_negations_atomic,
            "disjoint choices": stages.make_choices_disjoint,
            "splitting": stages.split,
            "alignment elimination": stages.eliminate_alignment,
            "position elimination": partial(stages.eliminate_positions, mode=mode),
        }
        for title, stage in steps.items():
            grammar = stage(grammar, avoid=own_names)
            yield title, grammar
    else:
        raise ValueError(f'method must be "compact" or "paper", not {method!r}')
