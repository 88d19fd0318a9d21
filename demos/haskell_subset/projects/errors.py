"""The error for settings that are right, but out of our reach."""

from indentation import ParseError


class NotRead(ParseError):
    """A part of a project's settings was left out. Its modules are still parsed, but none is called ok."""
