"""The settings language in each style of writing a parser, against Lark, and how each grows with its input."""

import re
import sys
from collections.abc import Callable, Generator, Sequence
from functools import partial
from typing import Any, NamedTuple

import parsy

from indentation import ParseError, Parser, forward, generate, seq, token, token_with
from layouts import Lexer, aligned, block, brackets

from . import settings
from .measure import best_times, peak_bytes

_LEXEME = re.compile(r'#.*|(?P<name>[a-z]\w*)|(?P<number>\d+)|(?P<string>"[^"]*")|(?P<sign>\S)')
lex = Lexer(line_comment="#")


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    column: int


def tokenize(text: str) -> list[Token]:
    tokens = []
    for number, line in enumerate(text.split("\n"), 1):
        for match in _LEXEME.finditer(line):
            if match.lastgroup:
                tokens.append(Token(match.lastgroup, match[0], number, match.start() + 1))
    return tokens


class Vocabulary(NamedTuple):
    name: Parser[Any]
    scalar: Parser[Any]
    symbol: Callable[[str], Parser[Any]]
    document: Callable[[Parser[Any]], Parser[Any]]


def patterns() -> Vocabulary:
    name = lex.regex(r"[a-z]\w*")
    return Vocabulary(name, lex.regex(r"\d+").map(int) | lex.regex(r'"[^"]*"') | name, lex.symbol, lex.document)


def parsy_leaves() -> Vocabulary:
    quote = parsy.string('"')
    name = lex.token(parsy.regex(r"[a-z]\w*").desc("a name"))
    number = lex.token(parsy.digit.at_least(1).concat().map(int))
    return Vocabulary(name, number | lex.token(quote + parsy.regex('[^"]*') + quote) | name, lex.symbol, lex.document)


def on_tokens(match: Callable[..., Parser[Any]]) -> Vocabulary:
    name, number, string = (match(kind=kind).map(lambda found: found.text) for kind in ("name", "number", "string"))
    return Vocabulary(name, number.map(int) | string | name, lambda text: match(text=text), lambda parser: parser)


def by_test_item(**wanted: str) -> Parser[Any]:
    ((attribute, value),) = wanted.items()
    return token(parsy.test_item(lambda item: getattr(item, attribute) == value, value))


def language(words: Vocabulary, entry_style: str = "combinators") -> Parser[Any]:
    name, symbol = words.name, words.symbol
    value, entry = forward("value"), forward("entry")
    value.become(words.scalar | brackets(symbol("["), value.sep_by(symbol(",")), symbol("]")))
    sign, nested = symbol(":") | symbol("="), block(entry)
    after_name = symbol(":") >> nested | symbol("=") >> value

    def outside() -> Generator[Parser[object], Any, object]:
        key = yield name
        opens_block = (yield sign) == ":"
        return key, (yield nested if opens_block else value)

    def inside() -> Generator[Parser[object], Any, object]:
        key = yield name
        opens_block = (yield symbol(":") | symbol("=")) == ":"
        return key, (yield block(entry) if opens_block else value)

    entries: dict[str, Parser[object]] = {
        "combinators": seq(name, after_name),
        "outside": generate(outside),
        "inside": generate(inside),
        "bind": name.bind(lambda key: after_name.map(lambda found: (key, found))),
    }
    entry.become(entries[entry_style])
    return words.document(aligned(entry))


class Style(NamedTuple):
    parser: Parser[Any]
    last_line: str = ""
    prepare: Callable[[str], Sequence[object]] = str  # not timed


def all_styles() -> dict[str, Style]:
    return {
        "combinators": Style(language(patterns())),
        "  with a tab inside a string": Style(language(patterns()), 'last = "a\tb"\n'),
        "  with a line that mixes tabs": Style(language(patterns()), "last = [1,\n \t2]\n"),
        "  with a mistake on the last line": Style(language(patterns()), "last = = 1\n"),
        "generate, parsers built outside": Style(language(patterns(), "outside")),
        "generate, parsers built inside": Style(language(patterns(), "inside")),
        "bind": Style(language(patterns(), "bind")),
        "tokens, by token_with": Style(language(on_tokens(token_with)), prepare=tokenize),
        "tokens, by parsy.test_item": Style(language(on_tokens(by_test_item)), prepare=tokenize),
        "composed parsy leaves": Style(language(parsy_leaves())),
    }


def value_or_none(parse: Callable[[Any], object], stream: object) -> object:
    from lark import LarkError

    try:
        return parse(stream)
    except (ParseError, LarkError):
        return None


def styles() -> None:
    lark = settings.with_lark()
    print(f"\nSettings, 10,000 lines, in each style\n  {'':36}{'speed':>8}")
    for title, style in all_styles().items():
        text = settings.many_lines(10_000) + style.last_line
        jobs = {
            "ours": partial(value_or_none, style.parser.parse, style.prepare(text)),
            "Lark": partial(value_or_none, lark, text),
        }
        if jobs["ours"]() != jobs["Lark"]():
            sys.exit(f"{title}: Lark gives another result")
        ours, theirs = best_times(jobs, rounds=5).values()
        print(f"  {title:36}{theirs / ours:8.1f}")


def growth() -> None:
    parser = settings.ours()
    rows: dict[str, Callable[[int], Callable[[], object]]] = {
        title: partial(_parse_in, style) for title, style in all_styles().items()
    }
    rows["one long line"] = lambda size: partial(parser.parse, settings.one_line(size))
    rows["recovery, an error every 50 lines"] = lambda size: partial(
        parser.parse_recovering, settings.with_mistakes(size), max_errors=None
    )
    print(f"\nTen times the input\n  {'':36}{'time':>8}{'peak memory':>14}")
    for title, make_job in rows.items():
        small, large = make_job(5000), make_job(50_000)
        short, long = best_times({"small": small, "large": large}, rounds=5).values()
        print(f"  {title:36}{long / short:8.1f}{peak_bytes(large) / peak_bytes(small):14.1f}")


def _parse_in(style: Style, size: int) -> Callable[[], object]:
    return partial(value_or_none, style.parser.parse, style.prepare(settings.many_lines(size) + style.last_line))
