"""Check that the parsers agree, then print their ratios. Needs the `benchmark` extra."""

import argparse
import json
import platform
import subprocess
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import haskell_subset
from indentation import ParseError

from . import json_parsers, settings
from .measure import best_times, peak_bytes

HUGS = Path("/usr/lib/hugs")
Parse = Callable[[str], object]


def race(title: str, text: str, expected: object, parsers: Mapping[str, Parse]) -> None:
    for name, parse in parsers.items():
        if parse(text) != expected:
            sys.exit(f"{title}: {name} gives other values")
    jobs = {name: partial(parse, text) for name, parse in parsers.items()}
    times, peaks = best_times(jobs), {name: peak_bytes(job) for name, job in jobs.items()}
    print(f"\n{title}: all give the same values\n  {'':32}{'speed':>8}{'peak memory':>14}")
    for name in parsers:
        print(f"  {name:32}{times['Lark'] / times[name]:8.2f}{peaks[name] / peaks['Lark']:14.2f}")


def settings_language() -> None:
    text, parser, lark = settings.many_lines(10_000), settings.ours(), settings.with_lark()
    parsers: dict[str, Parse] = {
        "parsy-indentation": parser.parse,
        "  built and compiled each time": lambda text: settings.ours().parse(text),
        "  interpreted": partial(parser.parse, compiled=False),
        "Lark": lark,
    }
    race("Settings, 10,000 lines", text, lark(text), parsers)


def no_layout() -> None:
    text = json_parsers.sample(2000)
    parsers = {
        "parsy-indentation": json_parsers.ours(check_columns=True),
        "  in token mode ANY": json_parsers.ours(check_columns=False),
        "Lark": json_parsers.with_lark(),
        "parsy": json_parsers.with_parsy(),
        "pe, packrat": json_parsers.with_pe("packrat"),
        "pe, machine (Cython)": json_parsers.with_pe("machine"),
    }
    race("JSON, 2,000 records", text, json.loads(text), parsers)


def attempt(parse: Parse, text: str) -> bool:
    with suppress(ParseError):
        parse(text)
        return True
    return False


def growth() -> None:
    print(f"\nTen times the input\n  {'':32}{'time':>8}{'peak memory':>14}")
    parse = settings.ours().parse
    for make in (settings.many_lines, settings.one_line, settings.failing_last):
        jobs = {size: partial(attempt, parse, make(int(size))) for size in ("5000", "50000")}
        if any(job() == (make is settings.failing_last) for job in jobs.values()):
            sys.exit(f"{make.__name__}: wrong verdict")
        small, large = best_times(jobs).values()
        little, much = map(peak_bytes, jobs.values())
        print(f"  {make.__name__.replace('_', ' '):32}{large / small:8.1f}{much / little:14.1f}")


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
    jobs = {
        "ours": lambda: all(haskell_subset.parse(text) for text in texts),
        "peer": lambda: all(peer.parse(data) for data in encoded),
    }
    ours, theirs = best_times(jobs, rounds=3).values()
    lines = sum(text.count("\n") for text in texts)
    print(
        f"\nHaskell, {len(texts)} files of {lines:,} lines: {ours / theirs:.2f} times the time of tree-sitter-haskell"
    )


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


def refusal() -> None:
    text = "a = " + "[" * 1_000_000
    (seconds,) = best_times({"": lambda: attempt(settings.ours().parse, text)}, rounds=3).values()
    print(f"\nA million open brackets in the settings language: refused in {seconds:.2f} s")


def start_up() -> None:
    sample = Path(haskell_subset.__file__).with_name("samples") / "Queens.hs"
    commands = {"python": ["-c", "pass"], "command": ["-m", "haskell_subset", str(sample)]}
    run = partial(subprocess.run, check=True, capture_output=True)
    python, command = best_times(
        {name: partial(run, [sys.executable, *words]) for name, words in commands.items()}
    ).values()
    print(f"\nhaskell-subset on a small file: {command - python:.2f} s more than starting Python")


def main() -> None:
    parts = {
        part.__name__: part for part in (settings_language, no_layout, growth, haskell, nesting, refusal, start_up)
    }
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", choices=parts, action="append")
    chosen = parser.parse_args().only or parts
    if not all(map(find_spec, ["lark", "pe", "tree_sitter", "tree_sitter_haskell"])):
        parser.error('the peers are missing; run pip install ".[benchmark]"')
    print(f"Python {platform.python_version()} on {platform.machine()}. Speed and memory are relative to Lark's.")
    for name in chosen:
        parts[name]()


main()
