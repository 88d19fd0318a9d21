import enum
import gc
import pickle
import weakref

import pytest

from indentation import GrammarError, seq
from layouts import Lexer


def test_the_same_request_gives_the_same_parser():
    lex = Lexer()
    assert lex.symbol(":") is lex.symbol(":") is not Lexer().symbol(":")
    assert lex.identifier() is lex.identifier()
    assert lex.number(signed=True) is lex.number(signed=True) is not lex.number(signed=False)
    assert lex.symbol("if") is not lex.keyword("if")
    assert lex.string(["'"]).parse("'a'") == "a"


def test_a_subclass_shares_unless_it_changes_how_tokens_are_made():
    class Preset(Lexer):
        def word(self):
            return self.identifier()

    class Wrapping(Lexer):
        def regex(self, pattern, flags=0, group=0):
            return super().regex(pattern, flags, group)

    preset, wrapping = Preset(), Wrapping()
    assert preset.word() is preset.word()
    assert wrapping.identifier() is not wrapping.identifier()


@pytest.mark.parametrize("compiled", [False, True])
def test_texts_that_are_only_equal_are_not_shared(compiled):
    lex, plus = Lexer(), enum.StrEnum("Signs", {"PLUS": "+"}).PLUS
    signs = seq(lex.symbol("+"), lex.symbol("!")) | seq(lex.symbol(plus), lex.symbol("+"))
    assert [type(sign) for sign in signs.parse("++", compiled=compiled)] == [type(plus), str]
    assert lex.symbol(plus) is lex.symbol(plus)


def test_the_cache_is_bounded_and_is_not_pickled():
    lex = Lexer()
    first = weakref.ref(lex.symbol("first"))
    for number in range(600):
        lex.symbol(str(number))
    gc.collect()
    assert first() is None
    assert pickle.loads(pickle.dumps(lex)).symbol("599").parse("599") == "599"


@pytest.mark.parametrize("group", [2, -1, "other", (1, 2)])
def test_a_group_that_the_pattern_lacks(group):
    with pytest.raises(GrammarError, match="has no group"):
        Lexer().regex("(?P<only>a)", group=group)
