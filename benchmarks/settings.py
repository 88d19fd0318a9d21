"""The settings language, for this library and for Lark, and seeded inputs in it."""

import random
from collections.abc import Callable
from typing import Any

from indentation import Parser, forward, seq
from layouts import Lexer, aligned, block, brackets

LARK_GRAMMAR = r"""
start: _NL? entry*
entry: NAME ":" _NL _INDENT body _DEDENT | NAME "=" value _NL
body: entry+
?value: INT -> number | STRING -> text | NAME -> text | "[" (value ("," value)*)? "]" -> items
NAME: /[a-z]\w*/
INT: /\d+/
STRING: /"[^"]*"/
_NL: /(\r?\n[\t ]*|#[^\n]*)+/
%ignore /[\t ]+/
%declare _INDENT _DEDENT
"""


def ours() -> Parser[list[object]]:
    lex = Lexer(line_comment="#")
    name = lex.regex(r"[a-z]\w*").desc("a name")
    value, entry = forward("value"), forward("entry")

    items = brackets(lex.symbol("["), value.sep_by(lex.symbol(",")), lex.symbol("]"))
    value.become(lex.regex(r"\d+").map(int) | lex.regex(r'"[^"]*"') | name | items)
    entry.become(seq(name, lex.symbol(":") >> block(entry) | lex.symbol("=") >> value))
    return lex.document(aligned(entry))


def with_lark() -> Callable[[str], object]:
    from lark import Lark, Transformer
    from lark.indenter import Indenter

    class Indentation(Indenter):
        NL_type, INDENT_type, DEDENT_type = "_NL", "_INDENT", "_DEDENT"
        OPEN_PAREN_types, CLOSE_PAREN_types = ["LSQB"], ["RSQB"]
        tab_len = 8

    class Values(Transformer[Any, Any]):
        def start(self, children: list[Any]) -> object:
            return children

        body = items = start

        def entry(self, children: list[Any]) -> object:
            return children[0].value, children[1]

        def number(self, children: list[Any]) -> object:
            return int(children[0])

        def text(self, children: list[Any]) -> object:
            return children[0].value

    return Lark(LARK_GRAMMAR, parser="lalr", postlex=Indentation(), transformer=Values()).parse


def many_lines(count: int) -> str:
    """Nested entries with every kind of value, and some comments and blank lines."""
    rng = random.Random(0)
    words = ["host", "port", "timeout", "retries", "path", "level", "name", "enabled", "cache_size", "mode"]

    def value(depth: int = 0) -> str:
        kind = rng.randrange(4 if depth < 2 else 3)
        if kind == 3:
            return "[" + ", ".join(value(depth + 1) for _ in range(rng.randrange(5))) + "]"
        return [str(rng.randrange(10_000)), f'"{rng.choice(words)} {rng.choice(words)}"', rng.choice(words)][kind]

    lines: list[str] = []
    depth = 0
    while len(lines) < count:
        while depth < 5 and rng.random() < 0.2:
            lines.append(f"{'  ' * depth}{rng.choice(words)}:")
            depth += 1
        lines.append(f"{'  ' * depth}{rng.choice(words)} = {value()}" + "  # why" * (rng.random() < 0.05))
        lines += [""] * (rng.random() < 0.03)
        depth = rng.randint(0, depth) if rng.random() < 0.2 else depth
    return "\n".join(lines) + "\n"


def one_line(count: int) -> str:
    return "a = [" + ", ".join(str(1000 + number % 9000) for number in range(count)) + "]\n"


def with_mistakes(count: int) -> str:
    lines = many_lines(count).split("\n")
    for number in range(25, len(lines), 50):
        lines[number] += " = ="
    return "\n".join(lines)
