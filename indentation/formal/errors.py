"""The error for faults in a grammar."""

from collections.abc import Sequence

_SOLVABLE = (
    "a rule may start with itself only if it has another way to start, reads more each time, does not also end with "
    "itself, and does not start with itself behind something optional, a lookahead, `indent` or `generate`; "
)


class GrammarError(ValueError):
    """The grammar is at fault, not the input.

    `line` and `column` (from 1) are set for a mistake in grammar text, and `path` for one in a file.
    """

    _cycle: Sequence[str] = ()  # the rules, if it is about left recursion

    def __init__(self, reason: str, line: int | None = None, column: int | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.line = line
        self.column = column
        self.path: str | None = None

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.path, self.line, self.column) if part is not None)
        return printable(f"{place}: {self.reason}" if place else self.reason)


def printable(text: str) -> str:
    """Spell out the characters that a terminal would act on or hide."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else f"<U+{ord(char):04X}>" for char in text)


def left_recursion(cycle: Sequence[str], in_combinators: bool = False) -> GrammarError:
    """The error for rules that lead back to the first of them without consuming. Combinators allow most such rules."""
    error = GrammarError(
        f"rule `{cycle[0]}` is left-recursive: {' -> '.join([*cycle, cycle[0]])} consumes nothing on the way; "
        f"{_SOLVABLE if in_combinators else ''}write a repetition instead, or for operators use `precedence`"
    )
    error._cycle = cycle
    return error
