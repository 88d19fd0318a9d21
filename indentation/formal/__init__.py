"""Adams' grammars as defined in H. Nestra, "Alignment Elimination from Adams' Grammars"."""

from typing import TYPE_CHECKING

from .deferring import deferred

if TYPE_CHECKING:
    from .analysis import Approximation, Outcome, check, is_well_formed, outcomes
    from .elimination import eliminate, elimination_steps
    from .errors import GrammarError
    from .grammar import Grammar
    from .laws import simplify
    from .relations import ANY, EQ, GE, GT, Baselines, Relation, column, offset
    from .semantics import State, Step, Token, run
    from .stages import (
        eliminate_alignment,
        eliminate_positions,
        eliminate_repetitions,
        make_choices_disjoint,
        make_negations_atomic,
        split,
    )
    from .syntax import (
        Alignment,
        Choice,
        Concatenation,
        Empty,
        Expression,
        Indentation,
        Negation,
        NonTerminal,
        Position,
        Repetition,
        Terminal,
    )
else:
    __getattr__ = deferred(
        __name__, ["analysis", "elimination", "errors", "grammar", "laws", "relations", "semantics", "stages", "syntax"]
    )

__all__ = [
    "ANY",
    "EQ",
    "GE",
    "GT",
    "Alignment",
    "Approximation",
    "Baselines",
    "Choice",
    "Concatenation",
    "Empty",
    "Expression",
    "Grammar",
    "GrammarError",
    "Indentation",
    "Negation",
    "NonTerminal",
    "Outcome",
    "Position",
    "Relation",
    "Repetition",
    "State",
    "Step",
    "Terminal",
    "Token",
    "check",
    "column",
    "eliminate",
    "eliminate_alignment",
    "eliminate_positions",
    "eliminate_repetitions",
    "elimination_steps",
    "is_well_formed",
    "make_choices_disjoint",
    "make_negations_atomic",
    "offset",
    "outcomes",
    "run",
    "simplify",
    "split",
]
