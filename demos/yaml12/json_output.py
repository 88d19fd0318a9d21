"""The command that the data languages among the demos share: read files, and print a line of JSON for each document."""

import json
import math
from collections.abc import Callable, Iterator
from typing import BinaryIO

from indentation import __version__, parse_file
from indentation.console import add_encoding_option, argument_parser, for_each_file, run_command


def main(name: str, load_all: Callable[[str], list[object]], suffixes: list[str]) -> int:
    parser = argument_parser(name, __version__, "Print each document as a line of JSON.", f"{name} a{suffixes[0]}")
    parser.add_argument("files", nargs="+", metavar="FILE", help="a file, a folder, or - for standard input")
    add_encoding_option(parser)
    options = parser.parse_args()

    def convert(file: str | BinaryIO, one_of_many: bool) -> str:
        return "".join(to_json(value) + "\n" for value in parse_file(load_all, file, encoding=options.encoding))

    return run_command(lambda: for_each_file(options.files, suffixes, convert))


def to_json(value: object) -> str:
    """JSON at any depth. What JSON lacks becomes a string: a key that is none, an infinity, or not-a-number."""
    return _write(value, in_key=False)


def _write(value: object, in_key: bool) -> str:
    pieces = []
    stack: list[tuple[Iterator[tuple[str, object]], str]] = [(iter([("", value)]), "")]
    while stack:
        members, closing = stack[-1]
        for lead, member in members:
            pieces.append(lead)
            if isinstance(member, dict | list | tuple):
                brackets = "{}" if isinstance(member, dict) else "[]"
                pieces.append(brackets[0])
                stack.append((_members(member, in_key), brackets[1]))
                break
            is_lacking = isinstance(member, float) and not math.isfinite(member)
            pieces.append(json.dumps(json.dumps(member) if is_lacking and not in_key else member))
        else:
            pieces.append(closing)
            stack.pop()
    return "".join(pieces)


def _members(
    collection: dict[object, object] | list[object] | tuple[object, ...], in_key: bool
) -> Iterator[tuple[str, object]]:
    """Each member, with the text that leads up to it."""
    for number, member in enumerate(collection):
        comma = ", " if number else ""
        if isinstance(collection, dict):
            key = _write(member, in_key=True)
            # Quoting once more for each key within a key would double the backslashes each time.
            yield f"{comma}{key if in_key or isinstance(member, str) else json.dumps(key)}: ", collection[member]
        else:
            yield comma, member
