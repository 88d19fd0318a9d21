"""What a command that parses files needs in order to behave like a Unix tool. Both bundled commands use it."""

import argparse
import codecs
import io
import os
import sys
from collections.abc import Callable, Collection, Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

from .errors import ParseError
from .formal.errors import GrammarError, printable

__all__ = ["add_encoding_option", "argument_parser", "for_each_file", "printable", "run_command"]

# What a shell reports for a process that these signals end.
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def argument_parser(name: str, version: str, description: str, examples: str) -> argparse.ArgumentParser:
    """A parser for a command's arguments, with `--version`, and with examples in its `--help`."""
    parser = argparse.ArgumentParser(
        name, description=description, epilog=examples, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--version", action="version", version=f"{name} {version}")
    return parser


def add_encoding_option(parser: argparse.ArgumentParser) -> None:
    """Add `--encoding`, for passing to `parse_file`."""

    def encoding(name: str) -> str:
        try:
            b"\0\0\0\0".decode(name, "ignore")
        except (LookupError, ValueError):
            raise argparse.ArgumentTypeError(f"{name!r} is not a text encoding") from None
        return codecs.lookup(name).name

    parser.add_argument("--encoding", type=encoding, help="for files with no byte-order mark (default: utf-8)")


def run_command(body: Callable[[], int]) -> int:
    """The exit status of `body`. Errors are reported without a traceback; a closed pipe or Ctrl-C is quiet."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")  # output is read back as UTF-8
    try:
        status = body()
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit complains
        return _PIPE_CLOSED
    except (ParseError, GrammarError, OSError) as error:
        _report(error)
        return 1


def for_each_file(
    names: Iterable[str], suffixes: Collection[str], action: Callable[[str | BinaryIO, bool], str]
) -> int:
    """Print `action(file, one_of_many)` for each file, going on after errors. Gives the exit status.

    A folder is searched for `suffixes`, and `-` is standard input. A terminal also gets progress and a summary.
    """
    files: list[str] = []
    status = failures = 0
    for name in names:
        found = list(_search(name, suffixes)) if os.path.isdir(name) else [name]
        if not found:
            _report(OSError(f"{name}: no {' or '.join(suffixes)} files in this folder"))
            status = 1
        files += found
    watched = len(files) > 1 and sys.stderr.isatty()
    for number, name in enumerate(files, 1):
        progress = f"[{number}/{len(files)}] {printable(name)[-60:]}" if watched else ""
        try:
            print(progress, end="", file=sys.stderr, flush=True)
            try:
                output = action(sys.stdin.buffer if name == "-" else name, len(files) > 1)
            finally:
                print(progress and f"\r{' ' * len(progress)}\r", end="", file=sys.stderr, flush=True)
        except (ParseError, GrammarError, OSError) as error:
            _report(error, name)
            status, failures = 1, failures + 1
        else:
            print(output, end="", flush=True)
    if watched:
        print(f"{len(files)} files: {len(files) - failures} ok, {failures} with errors", file=sys.stderr)
    return status


def _search(folder: str, suffixes: Collection[str]) -> Iterator[str]:
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (os.path.join(parent, name) for name in sorted(names) if Path(name).suffix in suffixes)


def _report(error: ParseError | GrammarError | OSError, name: str | None = None) -> None:
    if isinstance(error, OSError):
        text = printable(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    else:
        error.path = error.path or name
        text = str(error)
    if sys.stderr.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
        headline, newline, rest = text.partition("\n")
        text = f"\x1b[1;31m{headline}\x1b[0m{newline}{rest}"
    print(text, file=sys.stderr)
