"""The error for faults in a grammar."""


class GrammarError(ValueError):
    """The grammar is at fault, not the input.

    `line` and `column` (from 1) are set for a mistake in grammar text, and `path` for one in a file.
    """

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


def left_recursion(cycle: list[str]) -> GrammarError:
    """The error for rules that lead back to the first of them without consuming."""
    return GrammarError(
        f"rule `{cycle[0]}` is left-recursive: {' -> '.join([*cycle, cycle[0]])} consumes nothing on the way; "
        "write a repetition instead, or for operators use `precedence`"
    )
