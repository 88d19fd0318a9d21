"""Hold haskell_subset against GHC's parser: `python -m tests.ghc.compare cases|files|shifts|edits [PATH]`.

A source that GHC accepts must parse, and its rendering, put on one line, must give GHC the same tree.
A source that GHC rejects must raise ParseError.
"""

import argparse
import sys
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from haskell_subset import parse, render
from indentation import ParseError

from . import samples
from .oracle import Oracle, why_unavailable


@dataclass
class Report:
    judged: int = 0
    disagreements: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        agreed = self.judged - len(self.disagreements)
        return "\n".join([*self.disagreements, f"{agreed} of {self.judged} agree with GHC"])


def compare(oracle: Oracle, sources: Iterable[samples.Sample], plain_only: bool = False) -> Report:
    """With `plain_only`, skip what GHC's parser lets through but is not Haskell 2010: either answer is fair there."""
    report = Report()
    for name, source in sources:
        verdict = oracle.ask(source)
        if plain_only and verdict.digest and not verdict.plain:
            continue
        report.judged += 1
        try:
            rendered = render(parse(source))
        except ParseError as error:
            if verdict.digest:
                report.disagreements.append(f"{name}: GHC accepts it; rejected at {error.line}:{error.column}")
            continue
        if not verdict.digest:
            report.disagreements.append(f"{name}: accepted; GHC rejects it on line {verdict.line}")
        elif oracle.ask(rendered.replace("\n", " ")).digest != verdict.digest:
            report.disagreements.append(f"{name}: GHC reads the rendered text as another program")
    return report


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", choices=["cases", "files", "shifts", "edits"])
    parser.add_argument("path", nargs="?", type=Path, help="a file of cases, or a folder of sources")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=2000, help="how many shifts or edits to try")
    options = parser.parse_args()
    if reason := why_unavailable():
        parser.error(reason)
    with closing(Oracle()) as oracle:
        if options.what in ("cases", "edits"):
            sources = samples.cases(options.path) if options.path else samples.written_cases()
        else:
            sources = list(samples.files(oracle, options.path or samples.HUGS))
        if options.what == "shifts":
            sources = samples.with_pragmas_as_comments(sources)
        damage = {"shifts": samples.shifts, "edits": samples.edits}.get(options.what)
        if damage:
            sources = list(islice(damage(sources, options.seed), options.count))
        report = compare(oracle, sources, plain_only=bool(damage))
    print(report)
    return 0 if report.judged and not report.disagreements else 1


if __name__ == "__main__":
    sys.exit(main())
