"""The text of generated functions: lines, variables and constants."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ..engine.nodes import Node
from ..engine.patterns import ALL_HEADS

_UNPACKING = re.compile(r"( *)(\w+(?:, \w+)+) = r")


class Target(NamedTuple):
    """What a program is compiled for. It leaves out whatever its grammar cannot need."""

    on_text: bool
    ends: bool  # keep `State.end`
    trail: bool  # keep `State.trail`
    refuses_tabs: bool  # look at `Source.after_tab`
    overruns: bool  # the position may be past the end of the input
    in_excerpt: bool = False  # spans have to be moved to the text that this one was taken from
    gaps: bool = False  # step over `Source.gaps`


@dataclass(eq=False)
class Hole(Node):
    """In a template: a child, callback or value that the expression `code` gives at run time."""

    step = "hole"
    code: str


class Flag(Enum):
    DOWN = "False"
    UP = "True"
    CHECKED = "checked"  # up, and the next token is known to be on the baseline


# An expression without side effects, or a tuple that has not been built yet.
Value: TypeAlias = "str | tuple[Value, ...]"


class At(NamedTuple):
    """The state at a point in the code, as expressions."""

    position: str
    end: str | None  # None if it is not kept
    trail: str | None
    low: str
    high: str
    flag: Flag | str  # a variable, if it is not known when compiling
    head: str | None = None  # a variable that holds the next character
    heads: int = ALL_HEADS  # what that character is known to be among
    gated_heads: int = 0  # of the latest guard that it has passed
    placed: bool = False  # the flag is down, and the next token's column has been checked

    @property
    def pinned(self) -> bool:
        """One baseline is left, so nothing can narrow it."""
        return self.low == self.high

    @property
    def flag_code(self) -> str:
        return self.flag if isinstance(self.flag, str) else str(self.flag is not Flag.DOWN)

    @property
    def place(self) -> list[str]:
        return [field for field in (self.position, self.end, self.trail) if field]

    @property
    def arguments(self) -> str:
        """What a function of the same program is given."""
        return ", ".join([*self.place, self.low] if self.pinned else [*self.place, self.low, self.high])

    @property
    def fields(self) -> str:
        """The fields of a `State` but its anchor."""
        place = f"{self.position}, {self.end or self.position}, {self.trail or 0}"
        return f"{place}, {self.low}, {self.high}, {self.flag_code}"


def spell(value: Value) -> str:
    return value if isinstance(value, str) else "(" + "".join(spell(item) + ", " for item in value).rstrip() + ")"


def plus(expression: str, amount: int) -> str:
    return f"{expression} {'+' if amount > 0 else '-'} {abs(amount):d}" if amount else expression


class Constants:
    """Everything that comes from a grammar reaches generated code through here, as data under a made-up name."""

    def __init__(self) -> None:
        self.values: dict[str, object] = {}
        self._names: dict[object, str] = {}

    def name(self, value: object, prefix: str, key: object = None) -> str:
        if isinstance(value, Hole):
            return value.code
        key = id(value) if key is None else (prefix, key)
        if key not in self._names:
            self._names[key] = f"{prefix}_{len(self.values)}"
            self.values[self._names[key]] = value
        return self._names[key]

    @contextmanager
    def alias(self, value: object, name: str) -> Iterator[None]:
        """For a while, a value is at hand in a variable."""
        self._names[id(value)] = name
        yield
        del self._names[id(value)]

    def head_test(self, head: str, heads: int) -> str:
        if heads.bit_count() == 1:
            return f"{head} == {heads.bit_length() - 1}"
        return f"{self.name(_membership(heads), 'among', heads)}[{head}]"


@lru_cache(maxsize=1024)
def _membership(heads: int) -> tuple[bool, ...]:
    return tuple(bool(heads >> code & 1) for code in range(ALL_HEADS.bit_length()))


class Writer:
    """One function. Success goes on inside an `if`; failure is falling out of it."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self.margin = 1
        self._counts: dict[str, int] = {}

    def write(self, *lines: str) -> None:
        for line in lines:
            self.lines.append("    " * self.margin + line)

    def function(self, signature: str) -> str:
        return "\n".join([f"def {signature}:", *self.lines])

    def assign(self, pairs: list[tuple[str, str]], last_use: bool) -> None:
        """Give each name its value. At its `last_use`, what has just been unpacked goes straight to its new name."""
        unpacked, values = self._just_unpacked() if last_use else [], [value for _, value in pairs]
        direct = {value: name for name, value in pairs if value in unpacked and values.count(value) == 1}
        if direct:
            self.lines.pop()
            self.write(", ".join(direct.get(name, name) for name in unpacked) + " = r")
        for name, value in pairs:
            if name != value and value not in direct:
                self.write(f"{name} = {value}")

    def give_back(self, values: list[str]) -> None:
        if values == self._just_unpacked():
            self.lines.pop()
            values = ["r"]
        self.write("return " + ", ".join(values))

    def _just_unpacked(self) -> list[str]:
        """The names that the previous line, in this block, took from a call's result `r`."""
        found = _UNPACKING.fullmatch(self.lines[-1]) if self.lines else None
        return found[2].split(", ") if found and found[1] == "    " * self.margin else []

    def open(self, header: str) -> None:
        self.write(header + ":")
        self.margin += 1

    def variable(self, prefix: str, value: str | None = None) -> str:
        self._counts[prefix] = self._counts.get(prefix, 0) + 1
        name = f"{prefix}{self._counts[prefix]}"
        if value is not None:
            self.write(f"{name} = {value}")
        return name

    @contextmanager
    def branch(self) -> Iterator[None]:
        """Afterwards, return to this margin and reuse the variables: small frames make calls cheap."""
        margin, counts = self.margin, self._counts.copy()
        yield
        self.margin, self._counts = margin, counts

    def unnest(self, start: int, margin: int) -> int:
        """Go on one step inside `margin`, if the code from line `start` got here. Python limits indentation."""
        reached = f"reached{len(self.lines)}"
        self.lines.insert(start, "    " * margin + f"{reached} = False")
        self.write(f"{reached} = True")
        self.margin = margin
        self.open(f"if {reached}")
        return len(self.lines) - 1
