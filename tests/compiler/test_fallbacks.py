"""The private parts of parsy and `re` are used only while they are as expected."""

import random
import subprocess
import sys
from pathlib import Path

import parsy
import pytest

from indentation.compiler.parsy_trees import matcher, required_heads
from indentation.engine.leaves import read_leaf
from indentation.engine.patterns import heads_of

ROOT = Path(__file__).parents[2]
CHANGES = {
    "no regex parser": "import re, sys; sys.modules['re._parser'] = None",
    "no regex compiler": "import re, sys; sys.modules['re._compiler'] = None",
    "other regex trees": """
import re._parser, sys, types
other = sys.modules['re._parser'] = types.SimpleNamespace(**vars(re._parser))
other.parse = lambda pattern, flags: re._parser.parse('z', flags)
""",
    "other closures": """
import parsy
def wrapped(make):
    def make_wrapped(*arguments, **options):
        inner = make(*arguments, **options)
        return parsy.Parser(lambda stream, index: inner(stream, index))
    return make_wrapped
for name in ('string', 'regex', 'test_item', 'seq', 'alt'):
    setattr(parsy, name, wrapped(getattr(parsy, name)))
""",
    "the same names with another meaning": """
import parsy
plain = parsy.string
def string(text, transform=parsy.noop):
    expected_string = text + '!'
    return parsy.Parser(lambda stream, index: plain(expected_string[:-1], transform)(stream, index))
parsy.string = string
""",
}
CHECK = r"""
from benchmarks.settings import ours
from random_parsers import compare_engines
ours().check()
for compiled in (False, True):
    assert ours().parse('a:\n  b = [1, "x"] # c\nd = e', compiled=compiled) == [('a', [('b', [1, '"x"'])]), ('d', 'e')]
for seed in range(15):
    compare_engines(seed)
"""


@pytest.mark.parametrize("change", CHANGES)
def test_parsing_stays_right(change):
    paths = f"import sys; sys.path[:0] = {[str(ROOT), str(ROOT / 'tests/engine')]!r}\n"
    done = subprocess.run([sys.executable, "-c", paths + CHANGES[change] + CHECK], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_with_this_parsy_and_this_python_the_fast_path_is_taken():
    assert read_leaf(parsy.string("a")).pattern and read_leaf(parsy.regex("a")).pattern and read_leaf(parsy.digit).test
    assert required_heads(parsy.string_from("ab", "c").map(len)) == heads_of("ac")
    assert required_heads(parsy.string("a").optional() >> parsy.string("b")) is None
    assert matcher(parsy.digit.many().concat().map(int)) and not matcher(parsy.digit.map(int).many())


def random_parsy(rng, depth):
    if depth == 0:
        return rng.choice([parsy.string("a"), parsy.regex("(b)a?", group=1), parsy.digit, parsy.letter])
    p, q = (random_parsy(rng, rng.randrange(depth)) for _ in range(2))
    return rng.choice(
        [p | q, p >> q, p << q, parsy.seq(p, q), p.times(1, 2), p.optional("x"), p.desc("p"), p.at_most(3)]
    )


def test_a_matcher_does_what_parsy_does():
    rng = random.Random(0)
    for _ in range(300):
        parser = random_parsy(rng, 4).map(repr)
        match, heads = matcher(parser), required_heads(parser)
        for text in ("".join(rng.choices("ab1é ", k=rng.randint(1, 6))) for _ in range(10)):
            expected = parser(text, 0)
            assert match(text, 0) == ((expected.value, expected.index) if expected.status else None)
            assert not expected.status or heads is None or heads & heads_of(text[0])
