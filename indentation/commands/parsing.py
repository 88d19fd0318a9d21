"""`indentation parse`: trying a grammar on files."""

import argparse
import ast
import os
import pprint
from functools import partial
from importlib.util import find_spec
from typing import BinaryIO

from ..console import for_each_file, printable
from ..errors import ParseError
from ..files import parse_file
from ..formal.errors import GrammarError
from ..parser import Parser
from .loading import load_text_parser

FORMATS = ["value", "tree", "color", "html", "svg"]


def parse(options: argparse.Namespace) -> int:
    """print the value, the syntax tree or the coloured text of files, and every error"""
    parser, switches = load_text_parser(options.grammar), frozenset(options.switch or ())
    if not options.suffix and (folder := next(filter(os.path.isdir, options.files), None)):
        raise OSError(f"{folder} is a folder; say which of its files to read, as in --suffix .txt")
    if options.format not in ("value", "tree") and find_spec("pygments") is None:
        raise OSError('colours need the "highlight" extra: pip install "parsy-indentation[highlight]"')

    def show(file: str | BinaryIO, one_of_many: bool) -> tuple[str, list[ParseError]]:
        output, errors = parse_file(partial(_shown, parser, switches, options.format), file, encoding=options.encoding)
        is_page = options.format in ("html", "svg")
        heading = f"==> {printable(getattr(file, 'name', str(file)))} <==\n" if one_of_many and not is_page else ""
        return heading + output, errors

    suffixes = ["." + suffix.removeprefix(".") for suffix in options.suffix or ()]
    return for_each_file(options.files, suffixes, show)


def _shown(parser: Parser[object], switches: frozenset[str], form: str, text: str) -> tuple[str, list[ParseError]]:
    from ..editing import syntax_tree
    from ..editing.crashes import describe_crash

    try:
        if form == "tree":
            tree = syntax_tree(parser, text, switches=switches)
            return f"{tree}\n".lstrip("\n"), tree.errors
        value, errors = parser.parse_recovering(text, switches=switches)
        if form == "value":
            return "" if value is None and errors else _spelled(value), errors
        from .coloring import colored

        return colored(parser, switches, form, text, errors), errors
    except GrammarError:
        raise
    except Exception as error:
        raise GrammarError(describe_crash(error)) from None


def _spelled(value: object) -> str:
    try:
        text = ast.dump(value, indent=1) if isinstance(value, ast.AST) else pprint.pformat(value, sort_dicts=False)
    except RecursionError:
        raise GrammarError("the value is nested too deeply to print; try --format tree") from None
    return "".join(printable(line) + "\n" for line in text.split("\n"))
