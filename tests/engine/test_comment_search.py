"""Finding the end of a block comment: right wherever it starts, and without going over the text again and again."""

import random

import pytest

from indentation.engine import skipping
from indentation.spacing import Spacing
from layouts import Lexer, aligned, one_line


def end_by_counting(text, position, nested):
    depth = 1
    while depth and position < len(text):
        step = -1 if text.startswith("*/", position) else int(nested and text.startswith("/*", position))
        depth, position = depth + step, position + (2 if step else 1)
    return None if depth else position


@pytest.mark.parametrize("nested", [False, True])
def test_each_opener_in_any_order(nested):
    rng, skipper = random.Random(0), skipping.Skipper(Spacing(block_comment=("/*", "*/"), nested_comments=nested))
    for _ in range(200):
        text = "".join(rng.choices(["/*", "*/", "*", "/", "a"], k=30))
        starts = [index for index in range(len(text)) if text.startswith("/*", index)]
        for start in rng.sample(starts, len(starts)):
            kind, end = skipper.special_at(text, start)
            assert (None if kind == "open comment" else end) == end_by_counting(text, start + 2, nested)


class Counting:
    """A pattern that adds up how much text its searches pass."""

    def __init__(self, pattern):
        self.pattern, self.passed = pattern, 0

    def search(self, text, start, stop=None):
        stop = len(text) if stop is None else stop
        found = self.pattern.search(text, start, stop)
        self.passed += (found.end() if found else stop) - start
        return found


@pytest.mark.parametrize("nested", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "a: /*.txt\n" * 200,
        "a: /*.txt\n" * 200 + "a: b*/c\n",
        "a: /*.txt\n" * 200 + "a: b*/c\n" * 200,
        "a: /*.txt\n" * 1000 + "a: b*/" + " /* c */" * 200 + "\n",
        "a: /**/*.txt /*/*\n" * 200,
        "a " + "/* b */ " * 200 + "\nc",
    ],
    ids=[
        "never closed",
        "closed late",
        "all closed late",
        "comments after the closer",
        "overlapping",
        "many on a line",
    ],
)
def test_the_search_is_linear(monkeypatch, nested, text):
    lex = Lexer(block_comment=("/*", "*/"), nested_comments=nested)
    item = one_line(lex.identifier().at_least(1) >> (lex.symbol(":") >> lex.rest_of_line()).optional())
    skipper = skipping.skipper_for(lex._space)
    delimiters, line_breaks = Counting(skipper._delimiter), Counting(skipping.LINE_BREAK)
    monkeypatch.setattr(skipper, "_delimiter", delimiters)
    monkeypatch.setattr(skipping, "LINE_BREAK", line_breaks)
    assert len(lex.document(aligned(item)).parse(text)) == len(text.splitlines())
    assert 0 < delimiters.passed + line_breaks.passed < 10 * len(text)
