"""Make one mistake at a time in real Haskell files, and measure the messages and the recovery.

A mistake is a token left out or a line moved sideways, such that GHC refuses the file.
    python -m tests.ghc.mistakes [--seed N] [--count N]
"""

import argparse
import random
import re
import sys
from collections import Counter
from contextlib import closing
from itertools import cycle, islice
from typing import NamedTuple

import haskell_subset

from . import samples
from .oracle import Oracle, why_unavailable

TOKENS = [")", "]", "else", "then", "of", "in", "=", "->"]
OPENERS = {")": "(", "]": "["}
LAYOUT_WORDS = re.compile("indent|lines? up|column")
# Comments and literals come first, so that nothing inside them is taken for a token.
LEXEME = re.compile(
    r"""--.*|(?s:\{-.*?-\})|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\]|\\.+?)'|\w[\w']*|[-!#$%&*+./<=>?@\\^|~:]+|\S"""
)

# What is counted, among which mistakes, and the range that its share has to lie in.
TARGETS = [
    ("named", "tokens", 0.85, 1),
    ("layout blamed", "tokens", 0, 0.03),
    ("found", "lines", 0.95, 1),
    ("rest kept", "mistakes", 0.97, 1),
    ("one error", "mistakes", 0.95, 1),
]


class Mistake(NamedTuple):
    token: str | None  # None for a line that was moved
    line: int
    good: str
    bad: str


def tokens_left_out(oracle, files, rng):
    for token in cycle(TOKENS):
        while True:
            _, good = rng.choice(files)
            if places := [found.start() for found in LEXEME.finditer(good) if found[0] == token]:
                at = rng.choice(places)
                bad = good[:at] + " " * len(token) + good[at + len(token) :]
                if oracle.ask(bad).digest is None:
                    yield Mistake(token, good.count("\n", 0, at) + 1, good, bad)
                    break


def lines_moved(oracle, files, seed):
    by_name = dict(files)
    for title, bad in samples.shifts(files, seed):
        if oracle.ask(bad).digest is None:
            name, line = re.fullmatch(r"(.*), line (\d+) moved by .*", title).groups()
            yield Mistake(None, int(line), by_name[name], bad)


def judge(mistake):
    """The names of the counts that this mistake adds to."""
    module, errors = haskell_subset.parse_recovering(mistake.bad)
    if not errors:  # GHC refuses it for a reason beyond the grammar
        return []
    declarations = haskell_subset.parse(mistake.good).body.items
    others = {repr(item) for item in declarations if not item.span.line <= mistake.line <= item.span.end_line}
    reason, message = errors[0].reason, " ".join([errors[0].reason, *errors[0].notes])
    facts = {
        "mistakes": True,
        "one error": len(errors) == 1,
        "rest kept": module is not None and others <= set(map(repr, module.body.items)),
    }
    if mistake.token:
        is_named = f"`{mistake.token}`" in message or f"`{OPENERS.get(mistake.token)}` is never closed" in reason
        blames_layout = bool(LAYOUT_WORDS.search(reason))
        facts |= {"tokens": True, "named": is_named and not blames_layout, "layout blamed": blames_layout}
    else:
        is_pointed_at = errors[0].line == mistake.line or re.search(rf"line {mistake.line}\b", message)
        facts |= {"lines": True, "found": is_pointed_at and LAYOUT_WORDS.search(message)}
    return [fact for fact, holds in facts.items() if holds]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=480, help="how many tokens to leave out; half as many lines move")
    options = parser.parse_args()
    if reason := why_unavailable():
        parser.error(reason)
    with closing(Oracle()) as oracle:
        files = [(name, source.expandtabs()) for name, source in samples.files(oracle) if 400 < len(source) < 12_000]
        if not files:
            parser.error(f"no Haskell 2010 files below {samples.HUGS}")
        mistakes = list(islice(tokens_left_out(oracle, files, random.Random(options.seed)), options.count))
        mistakes += islice(lines_moved(oracle, files, options.seed), options.count // 2)
    counts = Counter(fact for mistake in mistakes for fact in judge(mistake))
    for fact, among, _, _ in TARGETS:
        print(f"{fact}: {counts[fact] / counts[among]:.1%} of {counts[among]} {among}")
    return int(not all(low <= counts[fact] / counts[among] <= high for fact, among, low, high in TARGETS))


if __name__ == "__main__":
    sys.exit(main())
