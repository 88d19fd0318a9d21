import re

import parsy
import pytest

from indentation import token
from indentation.engine.nodes import node_of
from indentation.testing.inventing import invent


def invented(parser):
    return invent(node_of(token(parser)), lambda _: True)


@pytest.mark.parametrize(
    "pattern, simplest",
    [
        (r"(?!if\b)[^\W\d]\w*", "a"),
        (r"[1-9]\d{2,}(?:\.\d+)?", "100"),
        (r"(?i)select", "select"),
        (r"(<+)\w*\1", "<<"),
        (r"[\u0430-\u044f]+", "\u0430"),
        (r"\w+(?=:)", "a"),
        (r"(?:\r\n?|\n) *", "\n"),
    ],
)
def test_from_a_pattern(pattern, simplest):
    spellings = invented(parsy.regex(pattern))
    assert spellings[0].text == simplest and len(spellings) > 3
    assert all(re.match(pattern, text + after)[0] == text for text, after in spellings)


def test_from_a_parser_that_cannot_be_looked_into():
    version = parsy.string("version-") >> parsy.decimal_digit.at_least(1).concat().sep_by(parsy.string("."), min=2)
    spellings = invented(version)
    assert len(spellings) > 10 and all(len(version.parse(text)) >= 2 for text, _ in spellings)
