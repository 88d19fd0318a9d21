"""Run this to hold `outline` against CPython's INDENT and DEDENT on the whole standard library."""

import ast
import io
import sys
import sysconfig
import tokenize
import warnings
from pathlib import Path

from layouts.python import outline


def valid_sources(step=1):
    root = Path(sysconfig.get_path("stdlib"))
    for path in [path for path in sorted(root.rglob("*.py")) if "site-packages" not in path.parts][::step]:
        data = path.read_bytes()
        try:
            with warnings.catch_warnings(action="ignore"):
                ast.parse(data)
        except (SyntaxError, ValueError):
            continue
        encoding, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
        yield path, data.decode(encoding.removesuffix("-sig"))


def depths_by_cpython(source):
    depths, depth, fresh = [], 0, True
    for token in tokenize.generate_tokens(io.StringIO(source.removeprefix("\ufeff"), newline=None).readline):
        depth += (token.type == tokenize.INDENT) - (token.type == tokenize.DEDENT)
        if token.type == tokenize.NEWLINE:
            fresh = True
        elif fresh and token.string.strip() and token.type != tokenize.COMMENT:
            depths.append((token.start[0], depth))
            fresh = False
    return depths


def depths(lines, depth=0):
    return [entry for line in lines for entry in [(line.line, depth), *depths(line.body, depth + 1)]]


def agrees(source):
    lines = outline(source)
    return depths(lines) == depths_by_cpython(source) and lines.source() == source


if __name__ == "__main__":
    verdicts = {path: agrees(source) for path, source in valid_sources()}
    wrong = [path for path, right in verdicts.items() if not right]
    print(
        *wrong,
        f"{len(verdicts) - len(wrong)} of {len(verdicts)} files agree on Python {sys.version.split()[0]}",
        sep="\n",
    )
    sys.exit(bool(wrong))
