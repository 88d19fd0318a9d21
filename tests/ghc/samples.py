"""Haskell sources to compare on: written cases, real files, and seeded damage to either."""

import random
import re
from collections.abc import Iterator
from pathlib import Path

from .oracle import Oracle

DATA = Path(__file__).parents[1] / "data"
HUGS = Path("/usr/lib/hugs")
Sample = tuple[str, str]  # a name and a source

_WORD = re.compile(r"""\w[\w']*|"[^"\n]*"|[-!#$%&*+./<=>?@\\^|~:]+|\S""")
_INSERTED = "( ) [ ] { } , ; ` _ = | :: -> <- => .. - + ! ~ @ \\ x T 1 let in do of case if then else where"


def cases(path: Path) -> list[Sample]:
    _, *parts = re.split(r"^== (.*)\n", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    return list(zip(parts[::2], parts[1::2], strict=True))


def written_cases() -> list[Sample]:
    return cases(DATA / "layout_cases.txt") + cases(DATA / "syntax_cases.txt")


def files(oracle: Oracle, root: Path = HUGS) -> Iterator[Sample]:
    """The files below `root` that are Haskell 2010 and need no preprocessor."""
    for path in sorted(root.rglob("*.hs")):
        source = path.read_text(encoding="utf-8", errors="replace")
        if not re.search(r"^#", source, re.MULTILINE) and oracle.ask(source).plain:
            yield str(path.relative_to(root)), source


def with_pragmas_as_comments(samples: list[Sample]) -> list[Sample]:
    """For comparing verdicts on damaged text. GHC refuses a pragma that is out of place; the report and we do not."""
    return [(name, source.replace("{-#", "{- ")) for name, source in samples]


def shifts(samples: list[Sample], seed: int) -> Iterator[Sample]:
    """Without end: a file with one line moved sideways."""
    rng = random.Random(seed)
    small = [sample for sample in samples if 400 < len(sample[1]) < 12_000]
    while small:
        name, source = rng.choice(small)
        lines = source.expandtabs().split("\n")
        row = rng.randrange(len(lines))
        step = rng.choice([-4, -2, -1, 1, 2, 4])
        text = lines[row].lstrip(" ")
        margin = len(lines[row]) - len(text) + step
        if text and not text.startswith("--") and margin >= 0:
            lines[row] = " " * margin + text
            yield f"{name}, line {row + 1} moved by {step:+}", "\n".join(lines)


def edits(samples: list[Sample], seed: int) -> Iterator[Sample]:
    """Without end: a source with one token dropped, replaced, preceded by another, or put on a new line."""
    rng = random.Random(seed)
    while samples:
        name, source = rng.choice(samples)
        word = rng.choice(list(_WORD.finditer(source)))
        other = rng.choice(_INSERTED.split())
        new = rng.choice(["", other, f"{other} {word[0]}", "\n" + " " * rng.randrange(12) + word[0]])
        line = source.count("\n", 0, word.start()) + 1
        yield f"{name}, line {line}, {word[0]!r} to {new!r}", source[: word.start()] + new + source[word.end() :]
