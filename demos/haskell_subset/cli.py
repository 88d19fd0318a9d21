"""The `haskell-subset` command."""

from collections.abc import Sequence
from functools import partial
from typing import BinaryIO

from indentation import __version__, parse_file
from indentation.console import add_encoding_option, argument_parser, for_each_file, printable, run_command

from . import parse, render
from .dump import json_line, tree_lines
from .guides import guided_lines
from .literate import unlit
from .syntax import Module

EXAMPLES = """\
examples:
  haskell-subset Main.hs                   the syntax tree
  haskell-subset --format blocks Main.hs   where each layout block begins and ends
  haskell-subset --format braces Main.hs   the program with braces and semicolons
  haskell-subset --check src/              a verdict for each .hs and .lhs file

The exit status is 1 if any file has an error, and 2 for wrong usage.
"""


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argument_parser("haskell-subset", __version__, "Parse Haskell 2010 modules.", EXAMPLES)
    parser.add_argument("files", metavar="FILE", nargs="+", help="a source file, a folder, or - for standard input")
    parser.add_argument("--format", choices=["tree", "json", "braces", "blocks"], default="tree", help="default: tree")
    parser.add_argument("--check", action="store_true", help="print verdicts only")
    add_encoding_option(parser)
    options = parser.parse_args(arguments)

    def show(file: str | BinaryIO, one_of_many: bool) -> str:
        name = file if isinstance(file, str) else "<stdin>"
        program, module = parse_file(
            partial(_read, literate=name.lower().endswith(".lhs")), file, encoding=options.encoding
        )
        if options.check:
            return f"{printable(name)}: ok\n"
        if options.format == "json":
            return json_line(module, name)
        heading = f"-- {printable(name)}\n" * one_of_many
        if options.format == "braces":
            return heading + render(module)
        return heading + "".join(tree_lines(module) if options.format == "tree" else guided_lines(program, module))

    return run_command(lambda: for_each_file(options.files, [".hs", ".lhs"], show))


def _read(text: str, literate: bool) -> tuple[str, Module]:
    program = unlit(text) if literate else text
    return program, parse(program)
