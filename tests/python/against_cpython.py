"""Hold the Python demo against `ast.parse`. Run it with `demos` on PYTHONPATH.

Each valid file must give the same tree, with the same lines and columns. Then one token of each short file is
dropped, replaced or doubled, and both must give the same tree again, or both refuse.
"""

import argparse
import ast
import random
import re
import sys
import sysconfig
import tokenize
import warnings
from collections import Counter
from pathlib import Path

import python_syntax
from indentation import ParseError

PLACE = ("lineno", "col_offset", "end_lineno", "end_col_offset")
WORD_OR_SIGN = re.compile(r"\w+|\S")
STRAYS = [*"()[]{},:;.=*-@!'\"\\#_x1f", ":=", "**", "as", "async", "else", "for", "if", "in", "lambda", "not", "yield"]
SHORT = 10_000


def contents(tree):
    """A line for each node. Inside f-strings there are no places: CPython's differ from one release to the next."""
    lines, waiting = [], [(tree, True)]
    while waiting:
        value, has_place = waiting.pop()
        if isinstance(value, ast.AST):
            lines.append((type(value).__name__, *(getattr(value, name, None) for name in PLACE if has_place)))
            fields = [_without_empty_texts(value)] if isinstance(value, ast.JoinedStr) else _fields(value)
            waiting += [(field, has_place and not isinstance(value, ast.JoinedStr)) for field in reversed(fields)]
        elif isinstance(value, list | tuple):
            lines.append(len(value))
            waiting += [(item, has_place) for item in reversed(value)]
        else:
            lines.append((type(value), value))
    return lines


def _fields(node):
    return [getattr(node, name) for name in node._fields]


def _without_empty_texts(string):
    """Early releases of 3.12 leave empty texts around a field in a format."""
    if sys.version_info[:2] != (3, 12):
        return string.values
    return [part for part in string.values if not (isinstance(part, ast.Constant) and part.value == "")]


def theirs(source):
    try:
        with warnings.catch_warnings(action="ignore"):
            return contents(ast.parse(source))
    except (SyntaxError, ValueError):
        return None


def ours(source):
    try:
        return contents(python_syntax.parse(source))
    except ParseError:
        return None


def with_a_typo(source, rng):
    found = rng.choice(list(WORD_OR_SIGN.finditer(source)))
    stray = rng.choice(STRAYS)
    replacement = rng.choice(
        ["", stray, f"{stray} {found[0]}", f"{found[0]} {stray} ", f"\n{found[0]}", f" {found[0]}"]
    )
    return source[: found.start()] + replacement + source[found.end() :]


def sources(folder=None, every=1):
    root = Path(folder or sysconfig.get_path("stdlib"))
    paths = [path for path in sorted(root.rglob("*.py")) if "site-packages" not in path.relative_to(root).parts]
    for path in paths[::every]:
        try:
            with tokenize.open(path) as file:
                yield path, file.read()
        except (SyntaxError, UnicodeError):
            continue


def compare(folder=None, every=1):
    """How many files and typos were tried, and those on which the two parsers differ."""
    rng, tried, differences = random.Random(0), Counter(), []
    for path, source in sources(folder, every):
        wanted = theirs(source)
        tried["files"] += wanted is not None
        if ours(source) != wanted:
            differences.append(str(path))
        elif wanted and source.strip() and len(source) < SHORT:
            tried["typos"] += 1
            broken = with_a_typo(source, rng)
            if ours(broken) != theirs(broken):
                changed = set(broken.splitlines()) - set(source.splitlines())
                differences.append(f"{path} with {changed}")
    return tried, differences


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("folder", nargs="?", help="the standard library, if none is given")
    arguments.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth file")
    tried, differences = compare(**vars(arguments.parse_args()))
    print(*differences, f"{tried['files']} valid files, {tried['typos']} typos: {len(differences)} differ", sep="\n")
    sys.exit(bool(differences))
