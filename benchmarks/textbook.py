"""One expression language, as textbooks write it and as it is factored by hand, against Lark."""

import random
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from indentation import Forward, Parser, alt, forward, seq
from layouts import Lexer, aligned, brackets, one_line

from .measure import Job, attempt, best_times

LEVELS = [["or"], ["and"], ["<", ">"], ["+", "-"], ["*", "/", "%"]]  # the loosest first

lex = Lexer(reserved=["and", "or"])
Level = Callable[[Parser[Any], list[Parser[str]], Parser[Any]], Parser[Any]]


def left_recursive(level: Parser[Any], signs: list[Parser[str]], operand: Parser[Any]) -> Parser[Any]:
    return alt(*(seq(level, sign, operand) for sign in signs), operand)


def unfactored(level: Parser[Any], signs: list[Parser[str]], operand: Parser[Any]) -> Parser[Any]:
    return alt(*(seq(operand, sign, level) for sign in signs), operand)


def by_hand(level: Parser[Any], signs: list[Parser[str]], operand: Parser[Any]) -> Parser[Any]:
    return seq(operand, seq(alt(*signs), level).optional()).combine(lambda left, rest: (left, *rest) if rest else left)


def ours(style: Level) -> Parser[list[Any]]:
    rules: list[Forward[Any]] = [forward(f"level{number}") for number in range(len(LEVELS))]
    atom = lex.identifier() | brackets(lex.symbol("("), rules[0], lex.symbol(")"))
    for rule, signs, operand in zip(rules, LEVELS, [*rules[1:], atom], strict=True):
        rule.become(style(rule, [lex.symbol(sign) for sign in signs], operand))
    return lex.document(aligned(one_line(rules[0])))


def with_lark(to_the_left: bool) -> Callable[[str], object]:
    import lark

    lines = ['start: (_line)+\n_line: l0 "\\n"', f'?l{len(LEVELS)}: NAME | "(" l0 ")"', "NAME: /[x-z]/", '%ignore " "']
    for number, signs in enumerate(LEVELS):
        this, below = f"l{number}", f"l{number + 1}"
        left, right = (this, below) if to_the_left else (below, this)
        lines.append(f"?{this}: {below} | {left} SIGN{number} {right} -> triple")
        lines.append(f"SIGN{number}: " + " | ".join(f'"{sign}"' for sign in signs))
    builder = type("Builder", (lark.Transformer,), {"start": list, "triple": tuple})
    parse: Callable[[str], object] = lark.Lark("\n".join(lines), parser="lalr", transformer=builder()).parse
    return parse


def sample(rng: random.Random, operands: int) -> str:
    if operands == 1:
        return rng.choice("xyz")
    on_the_left = rng.randint(1, operands - 1)
    text = f"{sample(rng, on_the_left)} {rng.choice(rng.choice(LEVELS))} {sample(rng, operands - on_the_left)}"
    return f"({text})" if rng.random() < 0.25 else text


def textbook() -> None:
    rng = random.Random(0)
    text = "".join(sample(rng, rng.randint(1, 12)) + "\n" for _ in range(2000))
    print(f"\nFive levels of operators\n  {'':32}{'speed':>8}{'100 brackets, s':>18}{'with an error':>16}")
    for style in left_recursive, unfactored, by_hand:
        parser, peer = ours(style), with_lark(to_the_left=style is left_recursive)
        if parser.parse(text) != peer(text):
            sys.exit(f"{style.__name__}: other values than Lark's")
        jobs: dict[str, Job] = {"ours": partial(parser.parse, text), "Lark": partial(peer, text)}
        for middle in "x", "x ?":
            jobs[middle] = partial(attempt, parser.parse, "(" * 100 + middle + ")" * 100)
        mine, theirs, deep, broken = best_times(jobs, rounds=5).values()
        print(f"  {style.__name__.replace('_', ' '):32}{theirs / mine:8.2f}{deep:18.3f}{broken:16.3f}")
