"""Hold haskell_subset against GHC's parser on code with extensions: `python -m tests.ghc.modern [PACKAGE|FOLDER ...]`.

The sources are the listings in Debian's documentation packages, or the files of any checkout. Each that GHC accepts
must parse, and its rendering, put on one line, must give GHC the same tree. CPP is run first, for both.
"""

import argparse
import html
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from haskell_subset import parse, render
from haskell_subset.preprocessor.directives import preprocess
from haskell_subset.projects.finding import Projects
from haskell_subset.settings.extensions import switches
from haskell_subset.settings.names import EDITIONS
from haskell_subset.settings.options import Options
from haskell_subset.settings.pragmas import header_options
from indentation import ParseError

from .compare import Report
from .oracle import Oracle, supported_extensions, why_unavailable

DOCUMENTATION = Path("/usr/share/doc")
SMALL_PACKAGES = ["libghc-lens-doc", "libghc-servant-server-doc", "libghc-xmonad-contrib-doc", "libghc-yesod-core-doc"]
PACKAGES = [*SMALL_PACKAGES, "libghc-agda-doc", "ghc-doc"]
INSTALL = f"apt-get install --no-install-recommends {' '.join(PACKAGES)}"

# A listing comes without its .cabal file. If its own pragmas are not enough, it is tried with these.
GUESSED = [
    *sorted(EDITIONS["GHC2024"] - EDITIONS["Haskell2010"]),
    *["DefaultSignatures", "FunctionalDependencies", "MultiWayIf", "NondecreasingIndentation", "PatternSynonyms"],
    *["RecordWildCards", "TypeFamilies", "ViewPatterns"],
]

_AGREES = "agrees"
_MARKUP = re.compile(r'<span class="annottext">[^<]*|<[^>]*>')  # the first is a tooltip, whose text goes too


class Module(NamedTuple):
    name: str
    text: str
    settings: list[Options]  # to try in turn


def listings(package: str) -> Iterator[Module]:
    for page in sorted((DOCUMENTATION / package).glob("**/src/*.html")):
        if not page.is_symlink():
            text = html.unescape(_MARKUP.sub("", page.read_text(encoding="utf-8").partition("<pre>")[2]))
            yield Module(str(page.relative_to(DOCUMENTATION)), text, [Options(), Options(GUESSED)])


def checkout(folder: Path) -> Iterator[Module]:
    projects = Projects()
    for path in sorted(folder.rglob("*.hs")):
        text = path.read_text(encoding="utf-8-sig", errors="replace")
        yield Module(str(path), text, [projects.options_for(str(path))[0]])


def compare_modules(oracle: Oracle, modules: Iterable[Module]) -> Report:
    report, supported = Report(), supported_extensions()
    for module in modules:
        verdict = None
        for options in module.settings:
            verdict = _verdict(oracle, module.text, options, supported) or verdict
            # GHC's parser leaves some extensions for a later pass to ask for, and we ask at once.
            if verdict and "the extension" not in verdict:
                break
        report.judged += verdict is not None
        if verdict not in (None, _AGREES):
            report.disagreements.append(f"{module.name}: {verdict}")
    return report


def _verdict(oracle: Oracle, source: str, options: Options, supported: set[str]) -> str | None:
    """None if GHC rejects the source, or if it needs macros that are defined elsewhere."""
    try:
        text, names = _for_ghc(source, options)
        names = [name for name in names if name in supported]
        digest = oracle.ask(text, names).digest
        if not digest:
            return None
        rendered = render(parse(source, extensions=options.extensions, defines=options.defines))
    except ParseError as error:
        if error.reason.startswith("#error") or "a macro from a header" in str(error):
            return None
        return f"rejected at {error.line}:{error.column}: {' '.join([error.reason, *error.notes])}"
    one_line = rendered.replace("\n", " ")
    return _AGREES if oracle.ask(one_line, names).digest == digest else "GHC reads the rendered text as another program"


def _for_ghc(text: str, options: Options) -> tuple[str, list[str]]:
    """The oracle is GHC's parser alone: it runs no CPP, and obeys no LANGUAGE pragma."""
    settings = options + header_options(text)
    if "CPP" in switches(settings.extensions):
        text = preprocess(text, settings.defines).text()
        settings = options + header_options(text)
    return text, settings.extensions


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("corpora", nargs="*", default=PACKAGES, metavar="PACKAGE|FOLDER")
    corpora = parser.parse_args().corpora
    if reason := why_unavailable():
        parser.error(reason)
    for corpus in corpora:
        if not Path(corpus).is_dir() and not (DOCUMENTATION / corpus).is_dir():
            parser.error(f"{corpus} is neither a folder nor an installed package ({INSTALL})")
    sources = (checkout(Path(corpus)) if Path(corpus).is_dir() else listings(corpus) for corpus in corpora)
    with closing(Oracle()) as oracle:
        report = compare_modules(oracle, (module for source in sources for module in source))
    print(report)
    return 0 if report.judged and not report.disagreements else 1


if __name__ == "__main__":
    sys.exit(main())
