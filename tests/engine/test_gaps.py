"""Both engines step over the stretches that recovery leaves out."""

import pytest

import indentation as i
from indentation.engine.source import Gap
from indentation.engine.state import initial_state
from indentation.running import Options
from layouts import Lexer, aligned

lex = Lexer(line_comment="#", keep_comments=True)


@pytest.mark.parametrize("compiled", [False, True])
def test_a_gap_is_not_read_and_keeps_its_comments(compiled):
    prepared = lex.document(i.seq(aligned(lex.identifier().with_span()), i.comments))._prepared
    source = prepared.open("a\n?\n# 1\n??\nb\n")
    source.gaps.update({2: Gap(8, [(4, 7)]), 8: Gap(11)})
    (items, comments), _ = prepared.first_pass(
        prepared.engine(source, Options(compiled=compiled)), initial_state(0), True
    )
    assert [(name, span.line) for name, span in items] == [("a", 1), ("b", 5)]
    assert [comment.text for comment in comments] == ["# 1"]
