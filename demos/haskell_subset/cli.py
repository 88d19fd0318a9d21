"""The `haskell-subset` command."""

import argparse
from collections.abc import Sequence
from functools import partial
from typing import BinaryIO

from indentation import ParseError, __version__
from indentation.console import (
    add_encoding_option,
    add_jobs_option,
    argument_parser,
    for_each_file,
    printable,
    run_command,
)

from . import resolve_fixities
from .checks import do_block_errors
from .dump import json_line, tree_lines
from .guides import guided_lines
from .projects.errors import NotRead
from .projects.finding import Projects
from .reading import Reader
from .render import render
from .settings.compiler import Compiler, Version, release_named
from .settings.extensions import checked
from .settings.options import MACRO_HEAD, Options
from .source import MAX_ERRORS
from .syntax import Module

_FORMATS = ["tree", "json", "braces", "blocks"]
EXAMPLES = """\
examples:
  haskell-subset Main.hs                   the syntax tree
  haskell-subset --format blocks Main.hs   where each layout block begins and ends
  haskell-subset --format braces Main.hs   the program with braces and semicolons
  haskell-subset --check src/              a verdict for each .hs and .lhs file
  haskell-subset --check --guess src/      also where no file names the extensions
  haskell-subset -XGHC2021 -DDEBUG A.hs    with extensions, and a macro for CPP
  haskell-subset --partial Broken.hs       every error, and the rest of the tree

Extensions come from the nearest .cabal file or package.yaml, then from -X, then from the file's pragmas.
The exit status is 1 if any file has an error, and 2 for wrong usage.
"""


def main(arguments: Sequence[str] | None = None) -> int:
    options = _argument_parser().parse_args(arguments)
    settings = Options(compiler=options.ghc_version and Compiler(options.ghc_version))
    settings.add_flags(options.flags)
    projects = None if options.no_project else Projects()
    reader = Reader(settings, projects, options.max_errors, options.encoding, options.guess, options.comments)
    show = partial(_show, options, reader)
    return run_command(
        lambda: for_each_file(options.files, [".hs", ".lhs"], show, jobs=options.jobs, skip_folders=["dist-newstyle"])
    )


def _argument_parser() -> argparse.ArgumentParser:
    parser = argument_parser("haskell-subset", __version__, "Parse Haskell modules.", EXAMPLES)
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", help="a source file, a folder, or - for standard input")
    add("--format", choices=_FORMATS, default="tree", help="default: tree")
    add("--check", action="store_true", help="print verdicts only, and check how each `do` ends")
    add("--partial", action="store_true", help="for a file with errors, also print the rest of its tree")
    add("--comments", action="store_true", help="in a tree or JSON, give each declaration its comments")
    add("--names", action="store_true", help="in a tree or JSON, give the place of each name")
    add("--fixities", action="store_true", help="group each chain of operators by their fixities")
    add("--fixity", type=_fixity, action="append", default=[], help="such as 'infixl 1 &'; implies --fixities")
    add("--max-errors", type=_count, default=MAX_ERRORS, metavar="N", help=f"for one file (default: {MAX_ERRORS})")
    add_flag = partial(add, dest="flags", action="append", default=[])
    add_flag("-X", type=_extension, metavar="EXTENSION", help="turn an extension on, or off with No before its name")
    add_flag("-D", type=partial(_macro, "-D"), metavar="MACRO[=VALUE]", help="define a macro for CPP")
    add_flag("-U", type=partial(_macro, "-U"), metavar="MACRO", help="undefine a macro")
    add("--guess", action="store_true", help="turn on the extensions that errors name, and say which")
    add("--ghc-version", type=_release, metavar="X.Y", help="for CPP and Cabal (default: 9.0, or as the project needs)")
    add("--no-project", action="store_true", help="ignore .cabal files and package.yaml")
    # Newer flags start with these letters too, and argparse would call the abbreviations ambiguous.
    add("--c", dest="check", action="store_true", help=argparse.SUPPRESS)
    add("--n", dest="no_project", action="store_true", help=argparse.SUPPRESS)
    add("--f", dest="format", choices=_FORMATS, default="tree", help=argparse.SUPPRESS)
    add_jobs_option(parser)
    add_encoding_option(parser)
    return parser


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a number from 1 up, not {text!r}")
    return int(text)


def _extension(name: str) -> str:
    try:
        checked([name])
    except ValueError as error:
        raise argparse.ArgumentTypeError(printable(str(error))) from None
    return f"-X{name}"


def _release(text: str) -> Version:
    try:
        return release_named(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _fixity(text: str) -> str:
    from .fixities.known import declared

    try:
        declared([text])
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return text


def _macro(flag: str, text: str) -> str:
    if not MACRO_HEAD.fullmatch(text.partition("=")[0]):
        raise argparse.ArgumentTypeError(f"{text!r} does not start with the name of a macro")
    return flag + text


def _show(
    options: argparse.Namespace, reader: Reader, file: str | BinaryIO, one_of_many: bool
) -> tuple[str, list[ParseError]]:
    name = file if isinstance(file, str) else "<stdin>"
    (program, module, errors), project_errors = reader.read_file(file)
    later_errors = do_block_errors(module, program, errors) if options.check and module else []
    if module and (options.fixities or options.fixity):
        module, unresolved = resolve_fixities(module, options.fixity)
        later_errors += unresolved
    errors += later_errors[: max(0, options.max_errors - len(errors))]
    errors.sort(key=lambda error: error.index)
    if options.check:
        is_unsure = any(isinstance(error, NotRead) for error in project_errors)
        output = "" if errors or is_unsure else f"{printable(name)}: ok\n"
        if output and module and module.guessed:
            output = f"{printable(name)}: guessed {', '.join(module.guessed)}\n{output}"
    elif module is None or (errors and not options.partial):
        output = ""
    else:
        output = _formatted(options, program, module, name, one_of_many)
    return output, [*project_errors, *errors]


def _formatted(options: argparse.Namespace, program: str, module: Module, name: str, one_of_many: bool) -> str:
    format = options.format
    if format == "json":
        return json_line(module, name, options.names)
    heading = f"-- {printable(name)}\n" * one_of_many
    if module.guessed and format != "tree":
        heading += f"-- guessed {', '.join(module.guessed)}\n"
    if format == "braces":
        return heading + render(module)
    return heading + "".join(tree_lines(module, options.names) if format == "tree" else guided_lines(program, module))
