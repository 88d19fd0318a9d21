"""What recovery promises, on seeded programs with mistakes in any line, the first one too.

A program is a tree of statements, so the right value is known: that of the program without the broken ones.
"""

import ast
import random
import re
from dataclasses import dataclass, field
from itertools import combinations

import pytest

import indentation as i
import python_syntax
import yaml12
from languages import settings
from layouts import Lexer, aligned, brackets, clause, infix_left, one_line, precedence, suite


def tutorial():
    lex = Lexer(line_comment="#", reserved=["task", "needs", "run", "retries", "if", "else"])
    name, symbol, keyword = lex.identifier(), lex.symbol, lex.keyword
    count = precedence(lex.integer(), [[infix_left(symbol("*").result(int.__mul__))]])
    run = i.seq(keyword("run") >> lex.string(), (keyword("retries") >> count).optional(0))
    step = i.forward("step")
    body = symbol(":") >> suite(step)
    step.become(run | i.seq(keyword("if") >> name, body, clause(keyword("else") >> body).optional()))
    needs = keyword("needs") >> brackets(symbol("["), name.sep_by(symbol(",")), symbol("]"))
    return lex.document(aligned(i.seq(keyword("task") >> name, needs.optional([]), body)))


@dataclass
class Language:
    """A line is its tokens, with `N` for a name of its own. A compound statement is a list of header lines."""

    parser: i.Parser
    simple: list[str]
    compound: list[list[str]]
    junk: list[str]  # tokens to put in
    outermost: list[list[str]] | None = None
    may_be_empty: bool = False  # a block
    shown: object = repr


LANGUAGES = {
    "README": Language(settings, ["N = 1", 'N = [ 1 , [ N ] , "s" ]', "N = N"], [["N :"]], ["=", "]", "[", "zz", "?"]),
    "tutorial": Language(
        tutorial(),
        ['run "N"', 'run "N" retries 2 * 3'],
        [["if N :"], ["if N :", "else :"]],
        [",", "]", "[", "zz", "?"],
        outermost=[["task N :"], ["task N needs [ N , N ] :"]],
    ),
    "Python": Language(
        python_syntax.module,
        ["N = N ( 1 , N ) + 2", "return N [ 0 ]", "N . N ( )", "import N", "N = 1 ; N = 2"],
        [
            ["if N < 1 :", "elif N ( N ) :", "else :"],
            ["for N in N ( 3 ) :"],
            ["try :", "except N as N :", "except N :", "finally :"],
            ["def N ( N , N = 1 ) :"],
            ["class N ( N ) :"],
        ],
        ["=", ",", ")", "(", "zz", "?"],
        shown=ast.dump,
    ),
    "YAML": Language(
        yaml12.stream,
        ["N: [ 1 , N ]", 'N: { N: "s" }', 'N: "N"'],
        [["N:"]],
        ["]", "}", "[", '"s"'],
        may_be_empty=True,
        shown=lambda documents: re.sub(r"<Span .*?>", "", repr(documents)),
    ),
}


@dataclass(eq=False)
class Statement:
    parts: list = field(default_factory=list)  # for each of its own lines: the tokens, and the block under them


def program(language, rng, depth=0):
    def tokens(line):
        return [token.replace("N", f"n{rng.randrange(10**6)}") for token in line.split()]

    def statement():
        headers = language.outermost if depth == 0 and language.outermost else None
        if headers or (depth < 2 and rng.random() < 0.45):
            chosen = rng.choice(headers or language.compound)
            return Statement([(tokens(header), program(language, rng, depth + 1)) for header in chosen])
        return Statement([(tokens(rng.choice(language.simple)), [])])

    return [statement() for _ in range(rng.randint(1 if depth else 2, 3))]


def lines_of(block, around=()):
    """Each line's tokens, and the statements around it, its own last."""
    for statement in block:
        for tokens, inner in statement.parts:
            yield tokens, (*around, statement)
            yield from lines_of(inner, (*around, statement))


def text_of(lines, changed=None):
    rows = (("  " * (len(around) - 1), (changed or {}).get(row, tokens)) for row, (tokens, around) in enumerate(lines))
    return "".join(margin + " ".join(tokens) + "\n" for margin, tokens in rows)


def without(language, block, broken):
    kept = []
    for statement in block:
        parts = [(tokens, without(language, inner, broken)) for tokens, inner in statement.parts]
        is_emptied = any(old and not new for (_, old), (_, new) in zip(statement.parts, parts, strict=True))
        if statement not in broken and (language.may_be_empty or not is_emptied):
            kept.append(Statement(parts))
    return kept


def mistake(language, rng, lines, row):
    """A token other than the first is dropped, replaced or added, such that the line itself is at fault."""
    for _ in range(20):
        tokens = list(lines[row][0])
        at = rng.randint(1, len(tokens))
        tokens[at : at + rng.randint(0, 1)] = [rng.choice(language.junk)] * rng.randint(0, 1)
        try:
            language.parser.parse(text_of(lines, {row: tokens}))
        except i.ParseError as error:
            if error.line == row + 1:
                return tokens, error
    return None


def have_brackets_in_common(lines):
    """A stray closer soon after a stray opener makes one mistake of two, or none."""
    for opener, closer in "()", "[]", "{}":
        surplus = [tokens.count(opener) - tokens.count(closer) for tokens in lines]
        if any(left > 0 > right for left, right in combinations(surplus, 2)):
            return True
    return False


def cases(language, seed, count):
    rng = random.Random(seed)
    for number in range(count):
        tree = program(language, rng)
        lines = list(lines_of(tree))
        rows = {0} if number % 3 == 0 else set()
        rows = sorted(rows | set(rng.sample(range(len(lines)), 2)))
        found = {row: made for row in rows if (made := mistake(language, rng, lines, row))}
        changed = {row: tokens for row, (tokens, _) in found.items()}
        if not have_brackets_in_common(changed.values()):
            yield tree, lines, changed, [error for _, error in found.values()]


SIZES = [pytest.param(0, 9, id="quick"), pytest.param(1, 300, id="long", marks=pytest.mark.slow)]


@pytest.mark.parametrize("seed, count", SIZES)
@pytest.mark.parametrize("name", LANGUAGES)
def test_a_statement_is_kept_whole_or_left_out_whole(name, seed, count):
    language = LANGUAGES[name]
    for tree, lines, changed, _ in cases(language, seed, count):
        text = text_of(lines, changed)
        value, errors = language.parser.parse_recovering(text)
        skipped = {row - 1 for error in errors for row in range(error.skipped.line, error.skipped.end_line + 1)}
        # Where a mistake is put down to another line, as two in neighbouring lines can be, that line goes in its place.
        broken = changed if {error.line - 1 for error in errors} == set(changed) else skipped
        kept = list(lines_of(without(language, tree, [lines[row][1][-1] for row in broken])))
        edited = {id(lines[row][0]): tokens for row, tokens in changed.items()}
        rest = text_of([(edited.get(id(tokens), tokens), around) for tokens, around in kept])
        assert language.shown(value) == language.shown(language.parser.parse(rest)), text

        kept_lines = [id(tokens) for tokens, _ in kept]
        assert skipped == {row for row, (tokens, _) in enumerate(lines) if id(tokens) not in kept_lines}, text


@pytest.mark.parametrize("seed, count", SIZES)
@pytest.mark.parametrize("name", LANGUAGES)
def test_each_mistake_is_reported_as_it_is_alone(name, seed, count):
    """Mistakes in neighbouring lines can leave no single repair that leads past the first, so a few may differ."""

    def said(errors):
        return [(error.line, error.column, error.reason) for error in errors]

    language, differing = LANGUAGES[name], []
    for _, lines, changed, alone in cases(language, seed, count):
        text = text_of(lines, changed)
        if said(language.parser.parse_recovering(text)[1]) != said(alone):
            differing.append(text)
    assert len(differing) <= count // 40, differing[0]


def generated():
    """The tutorial's steps, where each kind is a generator of its own."""
    lex, step = Lexer(), i.forward("step")

    def starting(word, rest):
        @i.generate
        def kind():
            yield lex.keyword(word)
            return (yield rest)

        return kind

    step.become(one_line(starting("if", lex.symbol(":") >> suite(step)) | starting("run", lex.integer())))
    return lex.document(aligned(step))


@pytest.mark.parametrize("name", [*LANGUAGES, "generate"])
def test_junk_gives_each_error_once_and_no_other_exception(name):
    parser, rng = LANGUAGES[name].parser if name in LANGUAGES else generated(), random.Random(0)
    words = [*'a1=:,.()[]-"\\', "if", "else", "run", "task", *["\n", "\n  "] * 3, "\n    "]
    for _ in range(80):
        text = " ".join(rng.choices(words, k=rng.randint(1, 12))).replace("\n ", "\n")
        errors = [(error.index, error.reason) for error in parser.parse_recovering(text)[1]]
        assert len(set(errors)) == len(errors), text
