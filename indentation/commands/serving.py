"""`indentation serve`."""

import argparse
import os
import sys
from importlib.util import find_spec
from typing import BinaryIO

from .loading import load_text_parser


def serve(options: argparse.Namespace) -> int:
    """be a language server for a parser, on standard input and output"""
    if find_spec("pygls") is None:
        raise OSError('the language server needs the "server" extra: pip install "parsy-indentation[server]"')
    requests, answers = _take_standard_streams()  # before the grammar's module is run, as it may print
    parser = load_text_parser(options.grammar)
    from ..editing import server

    server.serve(parser, frozenset(options.switch or ()), requests, answers)
    return 0


def _take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """From now on, whatever is printed goes to standard error, and whatever reads finds nothing."""
    sys.stdout.flush()
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return requests, answers
