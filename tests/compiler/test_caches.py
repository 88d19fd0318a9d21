"""What is kept between parses is bounded, and holds no input and no parser."""

import gc
import weakref

import parsy
import pytest

import indentation as i
from indentation.compiler import runner, templates
from layouts import Lexer, aligned

lex = Lexer()
word = lex.identifier()


class Text(str):
    """A text that can be referred to weakly."""


def dynamic():
    @i.generate
    def pair():
        first = yield word.with_span()
        return (yield word.map(lambda second: (first, second)))

    return aligned(pair)


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("parser", [aligned(word >> word.memo()), dynamic()])
def test_the_input_goes_with_the_value(parser, compiled):
    text = Text("a b\n" * 600)
    watched = weakref.ref(text)
    assert len(parser.parse(text, compiled=compiled)) == 600
    assert len((parsy.success(0) >> parser).parse(text)) == 600
    del text
    gc.collect()
    assert watched() is None


def test_a_compiled_part_goes_with_its_parser():
    class Callback:
        def __call__(self, value):
            return value

    callback = Callback()
    parts, watched = [word.map(callback)], weakref.ref(callback)
    parser = word.bind(lambda _: parts[0]).many()
    assert parser.parse("a b " * 600, compiled=True) == ["b"] * 600
    del callback, parts[0]
    gc.collect()
    assert watched() is None


def test_ever_new_parts_fill_nothing_without_bound():
    kept = []
    parser = lex.integer().bind(lambda count: kept.append(word.times(0, count)) or kept[-1]).many()
    for first in range(1, 1400, 200):
        parser.parse(" ".join(str(count % 600) for count in range(first, first + 200)), compiled=True)
    assert len(parser._prepared.programs.parts) <= runner._MOST_PARTS < len(kept)
    assert templates.template.cache_info().currsize < 600


def test_new_parts_do_not_push_out_those_that_are_compiled():
    kept, lasting = [], word.many()
    parser = (
        lex.integer().bind(lambda count: kept.append(word.times(0, count)) or kept[-1] if count else lasting).many()
    )
    parser.parse("0 a 0 b 0 c", compiled=True)
    parts = parser._prepared.programs.parts
    compiled = parts[id(lasting._node)]
    for _ in range(8):
        parser.parse("1 " * 200, compiled=True)
    assert compiled.entries and parts[id(lasting._node)] is compiled
