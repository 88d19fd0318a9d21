"""Small languages that several test files parse."""

import pytest

from benchmarks.settings import ours
from indentation import ParseError

settings = ours()


def outcome(parser, text, **options):
    """The value, or the whole error message."""
    try:
        return parser.parse(text, **options)
    except ParseError as error:
        return str(error), error.expected


def parse(parser, text):
    """The value, which both engines must agree on."""
    value = parser.parse(text, compiled=False)
    assert parser.parse(text, compiled=True) == value
    return value


def error_of(parser, text):
    """The error, which both engines must agree on."""
    with pytest.raises(ParseError) as caught:
        parser.parse(text, compiled=False)
    assert outcome(parser, text, compiled=True) == (str(caught.value), caught.value.expected)
    return caught.value
