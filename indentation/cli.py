"""The entry point of the `indentation` command. Scripts that pip has installed name this module."""

from .commands.cli import main

__all__ = ["main"]
