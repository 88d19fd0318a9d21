"""Make typos in the files of any language, and count how often the errors are right.

python -m benchmarks.typos MODULE:PARSER FOLDER SUFFIX [--seed N]
"""

import argparse
import pkgutil
import random
import re
from collections import Counter
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from indentation import Parser
from indentation.editing import Token, syntax_tree

from .measure import attempt, best_times

_FILES, _TRIES = 50, 2000
_MOST_PAIRS = 200
_FURTHEST_SECOND_TYPO = 8
_LAYOUT_WORDS = re.compile(r"(?<!`)\b(indent|lines? up|column)")


class Typo(NamedTuple):
    line: int
    start: int
    end: int
    text: str


def _lines(parser: Parser[object], text: str) -> list[list[Token]]:
    """For each line that has any, the tokens after its first. A typo in those leaves the layout as it is."""
    tokens = [token for token in syntax_tree(parser, text).tokens if token.kind != "comment"]
    lines = [list(line)[1:] for _, line in groupby(tokens, key=lambda token: token.span.line)]
    return [line for line in lines if line and line[-1].span.end_line == line[-1].span.line]


def _typo(rng: random.Random, line: list[Token], other_line: list[Token]) -> Typo:
    """A token is dropped, or one from elsewhere in the file takes its place or follows it."""
    token, other = rng.choice(line), rng.choice(other_line).text
    text = rng.choice([" ", f" {other} ", f"{token.text} {other} "])
    return Typo(token.span.line, token.span.start, token.span.end, text)


def _with(text: str, *typos: Typo) -> str:
    for typo in reversed(typos):
        text = text[: typo.start] + typo.text + text[typo.end :]
    return text


def typos(parser: Parser[object], texts: list[str], seed: int) -> None:
    rng, counts = random.Random(seed), Counter[str]()
    files = [(text, lines) for text in texts if len(lines := _lines(parser, text)) > _FURTHEST_SECOND_TYPO]
    clean_seconds = broken_seconds = 0.0
    for _ in range(_TRIES if files else 0):
        text, lines = rng.choice(files)
        first = rng.randrange(len(lines) - _FURTHEST_SECOND_TYPO)
        rows = first, first + rng.randint(1, _FURTHEST_SECOND_TYPO)
        pair = [_typo(rng, lines[row], rng.choice(lines)) for row in rows]
        alone = [parser.parse_recovering(_with(text, typo))[1] for typo in pair]
        if not all(alone):
            continue
        for typo, errors in zip(pair, alone, strict=True):
            counts["one error"] += len(errors) == 1
            counts["on the typo's line"] += errors[0].line == typo.line
            counts["layout blamed"] += bool(_LAYOUT_WORDS.search(errors[0].reason))
        together = parser.parse_recovering(_with(text, *pair))[1]
        counts["as alone"] += [error.line for error in together] == [errors[0].line for errors in alone]
        jobs = {source: partial(parser.parse_recovering, source) for source in (text, _with(text, pair[0]))}
        clean, broken = best_times(jobs, rounds=1).values()
        clean_seconds, broken_seconds = clean_seconds + clean, broken_seconds + broken
        counts["pairs"] += 1
        if counts["pairs"] == _MOST_PAIRS:
            break
    pairs = counts["pairs"]
    if not pairs:
        raise SystemExit("no file that the parser accepts could be broken by a typo")
    print(f"{2 * pairs} typos in {len(files)} files")
    for outcome in "one error", "on the typo's line", "layout blamed":
        print(f"  {outcome:40}{counts[outcome] / (2 * pairs):8.1%}")
    print(f"  {'two near each other reported as alone':40}{counts['as alone'] / pairs:8.1%}")
    print(f"  {'time for one, in clean parses':40}{broken_seconds / clean_seconds:8.1f}")


def main() -> None:
    command = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    command.add_argument("parser", type=pkgutil.resolve_name)
    command.add_argument("folder", type=Path)
    command.add_argument("suffix")
    command.add_argument("--seed", type=int, default=0)
    options = command.parse_args()
    paths = [path for path in sorted(options.folder.rglob("*" + options.suffix)) if 2000 < path.stat().st_size < 20_000]
    chosen = random.Random(options.seed).sample(paths, min(_FILES, len(paths)))
    texts = [path.read_text(encoding="utf-8", errors="replace") for path in chosen]
    typos(options.parser, [text for text in texts if attempt(options.parser.parse, text)], options.seed)


if __name__ == "__main__":
    main()
