"""GHC's parser, as a process that answers questions about sources."""

import hashlib
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

SOURCE = Path(__file__).with_name("Oracle.hs")
INSTALL = "apt-get install ghc libghc-src-exts-dev hugs 'libhugs-*-bundled'"


class Verdict(NamedTuple):
    digest: str | None  # of the syntax tree; None if GHC rejects the source
    plain: bool = False  # haskell-src-exts also takes it as Haskell 2010
    line: int = 0


def why_unavailable() -> str | None:
    if not shutil.which("ghc") or not shutil.which("ghc-pkg"):
        return f"GHC is not installed ({INSTALL})"
    if not subprocess.check_output(["ghc", "--numeric-version"], text=True).startswith("9.0."):
        return "the oracle is written against the API of GHC 9.0"
    if subprocess.run(["ghc-pkg", "latest", "haskell-src-exts"], capture_output=True).returncode:
        return f"haskell-src-exts is not installed ({INSTALL})"
    return None


def supported_extensions() -> set[str]:
    return set(subprocess.check_output(["ghc", "--supported-extensions"], text=True).split())


def _build() -> Path:
    folder = Path(__file__).parents[2] / "build" / f"oracle-{hashlib.sha256(SOURCE.read_bytes()).hexdigest()[:12]}"
    program = folder / "oracle"
    if not program.exists():
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["ghc", "-v0", "-O", "-package", "ghc", "-outputdir", folder, "-o", program, SOURCE], check=True)
    return program


class Oracle:
    def __init__(self) -> None:
        libdir = subprocess.check_output(["ghc", "--print-libdir"], text=True).strip()
        self._process = subprocess.Popen([_build(), libdir], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self._scratch = tempfile.TemporaryDirectory()
        self._known: dict[tuple[str, ...], Verdict] = {}

    def ask(self, source: str, extensions: Iterable[str] = ()) -> Verdict:
        """GHC's verdict under Haskell 2010 and `extensions`. Its parser does not obey the source's own pragmas."""
        names = tuple(extensions)
        question = (source, *names)
        if question not in self._known:
            path = Path(self._scratch.name, "Sample.hs")
            path.write_text(source, encoding="utf-8")
            print(path, *names, sep="\t", file=self._process.stdin, flush=True)
            status, first, second = self._process.stdout.readline().split()
            self._known[question] = (
                Verdict(first, second == "plain") if status == "ok" else Verdict(None, line=int(first))
            )
        return self._known[question]

    def close(self) -> None:
        self._process.communicate()
        self._scratch.cleanup()
