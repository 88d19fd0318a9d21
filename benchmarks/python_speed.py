"""`python_syntax` against other parsers of Python, on real files: python -m benchmarks.python_speed [FOLDER]

With no folder it reads the standard library.
"""

import ast
import sys
import sysconfig
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import libcst
from lark import Lark, LarkError
from lark.indenter import PythonIndenter
from parso.grammar import load_grammar
from parso.parser import ParserSyntaxError

import python_syntax

from .measure import best_times

Parse = Callable[[str], object]

_MOST_FILES = 60
_LARGEST_FILE = 100_000  # so that no one file decides the result
_REFUSALS = (SyntaxError, ValueError, LarkError, ParserSyntaxError, libcst.ParserSyntaxError)


def _peers() -> dict[str, Parse]:
    lark = Lark.open_from_package(
        "lark", "python.lark", ["grammars"], parser="lalr", postlex=PythonIndenter(), start="file_input"
    )
    return {
        "Lark": lark.parse,
        "parso": partial(load_grammar().parse, error_recovery=False),
        "LibCST": libcst.parse_module,
        "ast.parse": ast.parse,
    }


def _readable_files(folder: Path, peers: dict[str, Parse]) -> list[str]:
    """The texts of files that every peer reads, spread evenly over the folder."""
    paths = [path for path in sorted(folder.rglob("*.py")) if "site-packages" not in path.relative_to(folder).parts]
    paths = [path for path in paths if path.stat().st_size <= _LARGEST_FILE]
    texts = []
    for path in paths[:: len(paths) // _MOST_FILES + 1]:
        try:
            text = path.read_text(encoding="utf-8") + "\n"  # Lark's grammar needs the last line to end
            for parse in peers.values():
                parse(text)
        except _REFUSALS:
            continue
        texts.append(text)
    return texts


def _parse_all(parse: Parse, texts: list[str]) -> None:
    for text in texts:
        parse(text)


def python_speed(folder: Path | None = None) -> None:
    """Print each parser's speed as a multiple of Lark's. All have read the files once before they are timed."""
    peers = _peers()
    with warnings.catch_warnings(action="ignore"):
        texts = _readable_files(folder or Path(sysconfig.get_path("stdlib")), peers)
        if not texts:
            sys.exit("Python: found no files that every peer reads")
        if any(ast.dump(python_syntax.parse(text)) != ast.dump(ast.parse(text)) for text in texts):
            sys.exit("Python: python_syntax gives another tree than ast.parse")
        parsers = {"python_syntax": python_syntax.parse, **peers}
        times = best_times({name: partial(_parse_all, parse, texts) for name, parse in parsers.items()}, rounds=3)
    lines = sum(text.count("\n") for text in texts)
    print(f"\nPython, {len(texts)} files of {lines:,} lines\n  {'':32}{'speed':>8}")
    for name, seconds in times.items():
        print(f"  {name:32}{times['Lark'] / seconds:8.2f}")


if __name__ == "__main__":
    python_speed(*map(Path, sys.argv[1:2]))
