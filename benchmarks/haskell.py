"""The Haskell demo against tree-sitter-haskell, with errors, nested deeply, and from a cold start."""

import subprocess
import sys
from functools import partial
from pathlib import Path

import haskell_subset

from .measure import Job, attempt, best_times

HUGS = Path("/usr/lib/hugs")


def haskell() -> None:
    import tree_sitter
    import tree_sitter_haskell

    texts = [path.read_text(encoding="utf-8", errors="replace").expandtabs() for path in sorted(HUGS.rglob("*.hs"))]
    texts = [text for text in texts if attempt(haskell_subset.parse, text)]
    if not texts:
        print(f"\nHaskell: skipped, there are no sources in {HUGS}")
        return
    peer = tree_sitter.Parser(tree_sitter.Language(tree_sitter_haskell.language()))
    encoded = [text.encode() for text in texts]
    broken = [text + "\nlast = = 1\n" for text in texts]
    jobs: dict[str, Job] = {
        "broken": lambda: sum(attempt(haskell_subset.parse, text) for text in broken),
        "ours": lambda: all(haskell_subset.parse(text) for text in texts),
        "peer": lambda: all(peer.parse(data) for data in encoded),
    }
    if jobs["broken"]():
        sys.exit("a file with an error at its end was accepted")
    failing, ours, theirs = best_times(jobs, rounds=3).values()
    lines = sum(text.count("\n") for text in texts)
    print(
        f"\nHaskell, {len(texts)} files of {lines:,} lines: {ours / theirs:.2f} times the time of tree-sitter-haskell"
    )
    print(f"  with an error at the end of each: {failing / ours:.2f} times the time without")


def nesting() -> None:
    print(f"\nHaskell, 200 levels, in seconds\n  {'':32}{'valid':>8}{'with an error':>14}")
    shapes = {"(": ")", "[": "]", "do ": "", "let a = ": " in a", "case a of A -> ": "", "do (": ")", "(a + ": ")"}
    for opening, closing in shapes.items():
        texts = {middle: f"f = {opening * 200}{middle}{closing * 200}\n" for middle in ("a", "a ? then")}
        if [attempt(haskell_subset.parse, text) for text in texts.values()] != [True, False]:
            sys.exit(f"{opening}: wrong verdict")
        jobs = {name: partial(attempt, haskell_subset.parse, text) for name, text in texts.items()}
        valid, invalid = best_times(jobs, rounds=3).values()
        print(f"  {opening:32}{valid:8.3f}{invalid:14.3f}")


def start_up() -> None:
    sample = Path(haskell_subset.__file__).with_name("samples") / "Queens.hs"
    commands = {"python": ["-c", "pass"], "command": ["-m", "haskell_subset", str(sample)]}
    run = partial(subprocess.run, check=True, capture_output=True)
    python, command = best_times(
        {name: partial(run, [sys.executable, *words]) for name, words in commands.items()}
    ).values()
    print(f"\nhaskell-subset on a small file: {command - python:.2f} s more than starting Python")
