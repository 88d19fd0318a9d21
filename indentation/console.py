"""What a command that parses files needs in order to behave like a Unix tool. Both bundled commands use it."""

import argparse
import codecs
import io
import os
import sys
from collections.abc import Callable, Collection, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import BinaryIO, NamedTuple, TypeAlias

from .errors import ParseError
from .formal.errors import GrammarError, printable

__all__ = ["add_encoding_option", "add_jobs_option", "argument_parser", "for_each_file", "printable", "run_command"]

# What a shell reports for a process that these signals end.
_INTERRUPTED, _PIPE_CLOSED = 130, 141
_FILES_WORTH_A_PROCESS = 4

_Failure: TypeAlias = ParseError | GrammarError | OSError
_Action: TypeAlias = Callable[[str | BinaryIO, bool], str | tuple[str, Sequence[_Failure]]]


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


def add_jobs_option(parser: argparse.ArgumentParser) -> None:
    """Add `--jobs`, for passing to `for_each_file`."""

    def jobs(text: str) -> int:
        if not text.isdecimal() or int(text) < 1:
            raise argparse.ArgumentTypeError(f"expected a number from 1 up, not {text!r}")
        return int(text)

    parser.add_argument("-j", "--jobs", type=jobs, metavar="N", help="files to read at once (default: one a core)")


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
        _report(_message(error))
        return 1


def for_each_file(
    names: Iterable[str],
    suffixes: Collection[str],
    action: _Action,
    *,
    jobs: int | None = 1,
    skip_folders: Collection[str] = (),
) -> int:
    """Print `action(file, one_of_many)` for each file, going on after errors. Gives the exit status.

    `action` gives the text to print, or that and a list of errors to report; or it raises an error.
    A folder is searched for `suffixes`, but not the folders in it that are hidden or named in `skip_folders`.
    `-` is standard input. A terminal also gets progress and a summary.

    With several `jobs` (None for every core) actions run in other processes, and the output is in the same order.
    Except on Linux, `action` must then be picklable.
    """
    files: list[str] = []
    status = failures = 0
    for name in names:
        found = list(_search(name, suffixes, skip_folders)) if os.path.isdir(name) else [name]
        if not found:
            _report(printable(f"{name}: no {' or '.join(suffixes)} files in this folder"))
            status = 1
        files += found
    watched = len(files) > 1 and sys.stderr.isatty()
    reported: set[str] = set()
    with closing(_outcomes(action, files, jobs)) as outcomes:
        for number, name in enumerate(files, 1):
            progress = f"[{number}/{len(files)}] {printable(name)[-60:]}" if watched else ""
            print(progress, end="", file=sys.stderr, flush=True)
            try:
                outcome = next(outcomes)
            finally:
                print(progress and f"\r{' ' * len(progress)}\r", end="", file=sys.stderr, flush=True)
            print(outcome.output, end="", flush=True)
            for message in outcome.messages:
                if message not in reported:  # many files may depend on one that is broken
                    _report(message)
            reported.update(outcome.messages)
            failures += bool(outcome.messages)
    if watched:
        print(f"{len(files)} files: {len(files) - failures} ok, {failures} with errors", file=sys.stderr)
    return 1 if failures else status


class _Outcome(NamedTuple):
    output: str
    messages: list[str]


def _outcomes(action: _Action, files: list[str], jobs: int | None) -> Generator[_Outcome, None, None]:
    work = partial(_outcome, action, len(files) > 1)
    if jobs is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        jobs = min(cores, len(files) // _FILES_WORTH_A_PROCESS)
    jobs = min(jobs, len(files))
    if jobs <= 1 or "-" in files:  # only this process has standard input
        return (work(name) for name in files)
    from .commands.workers import map_in_order  # slow to import

    return map_in_order(work, files, jobs)


def _outcome(action: _Action, one_of_many: bool, name: str) -> _Outcome:
    try:
        result = action(sys.stdin.buffer if name == "-" else name, one_of_many)
    except BrokenPipeError:
        raise
    except (ParseError, GrammarError, OSError) as error:
        result = "", [error]
    output, errors = (result, ()) if isinstance(result, str) else result
    return _Outcome(output, [_message(error, name) for error in errors])


def _search(folder: str, suffixes: Collection[str], skip_folders: Collection[str]) -> Iterator[str]:
    skipped = {skip_folders} if isinstance(skip_folders, str) else set(skip_folders)
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith(".") and name not in skipped)
        yield from (os.path.join(parent, name) for name in sorted(names) if os.path.splitext(name)[1] in suffixes)


def _message(error: _Failure, name: str | None = None) -> str:
    if isinstance(error, OSError):
        return printable(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    error.path = error.path or name
    return str(error)


def _report(text: str) -> None:
    if sys.stderr.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
        headline, newline, rest = text.partition("\n")
        text = f"\x1b[1;31m{headline}\x1b[0m{newline}{rest}"
    print(text, file=sys.stderr)
