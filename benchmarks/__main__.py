"""Check that the parsers agree, then print their ratios. Needs the `benchmark` extra."""

import argparse
import json
import platform
import sys
from collections.abc import Callable, Mapping
from functools import partial
from importlib.util import find_spec
from pathlib import Path

from . import json_parsers, settings
from .haskell import haskell, nesting, start_up
from .measure import attempt, best_times, peak_bytes
from .recovery import recovery
from .streams import large_file, outline
from .styles import growth, styles
from .textbook import textbook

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


def refusal() -> None:
    text = "a = " + "[" * 1_000_000
    (seconds,) = best_times({"": lambda: attempt(settings.ours().parse, text)}, rounds=3).values()
    print(f"\nA million open brackets in the settings language: refused in {seconds:.2f} s")


def yaml() -> None:
    from .yaml_speed import yaml_speed  # it needs PyYAML to be imported at all

    print()
    yaml_speed()


def python() -> None:
    sys.path.append(str(Path(__file__).parents[1] / "demos"))  # this demo is not installed
    from .python_speed import python_speed

    python_speed()


def editor() -> None:
    from .editor import editor

    editor()


def main() -> None:
    everything = (
        settings_language,
        styles,
        textbook,
        recovery,
        no_layout,
        growth,
        refusal,
        large_file,
        outline,
        yaml,
        python,
        editor,
        haskell,
        nesting,
        start_up,
    )
    parts = {part.__name__: part for part in everything}
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", choices=parts, action="append")
    chosen = parser.parse_args().only or parts
    if not all(
        map(find_spec, ["lark", "libcst", "parso", "pe", "pygls", "tree_sitter", "tree_sitter_haskell", "yaml"])
    ):
        parser.error('the peers are missing; run pip install ".[benchmark]"')
    print(f"Python {platform.python_version()} on {platform.machine()}. Speed and memory are relative to Lark's.")
    for name in chosen:
        parts[name]()


main()
