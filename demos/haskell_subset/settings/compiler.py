"""The compiler and the machine that conditions in CPP and in project files are taken to be about.

Nothing here is asked of the machine that we run on, so that a file is read the same way everywhere.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

Version: TypeAlias = tuple[int, ...]

DEFAULT_GHC = (9, 0, 2)
OPERATING_SYSTEM = "linux"
ARCHITECTURE = "x86_64"

# A late release of each series, with its versions of base, ghc-prim and template-haskell.
RELEASES: dict[Version, tuple[Version, Version, Version]] = {
    (7, 8, 4): ((4, 7, 0), (0, 3, 1), (2, 9, 0)),
    (7, 10, 3): ((4, 8, 2), (0, 4, 0), (2, 10, 0)),
    (8, 0, 2): ((4, 9, 1), (0, 5, 0), (2, 11, 1)),
    (8, 2, 2): ((4, 10, 1), (0, 5, 1), (2, 12, 0)),
    (8, 4, 4): ((4, 11, 1), (0, 5, 2), (2, 13, 0)),
    (8, 6, 5): ((4, 12, 0), (0, 5, 3), (2, 14, 0)),
    (8, 8, 4): ((4, 13, 0), (0, 5, 3), (2, 15, 0)),
    (8, 10, 7): ((4, 14, 3), (0, 6, 1), (2, 16, 0)),
    (9, 0, 2): ((4, 15, 1), (0, 7, 0), (2, 17, 0)),
    (9, 2, 8): ((4, 16, 4), (0, 8, 0), (2, 18, 0)),
    (9, 4, 8): ((4, 17, 2), (0, 9, 1), (2, 19, 0)),
    (9, 6, 7): ((4, 18, 3), (0, 10, 0), (2, 20, 0)),
    (9, 8, 4): ((4, 19, 2), (0, 11, 0), (2, 21, 0)),
    (9, 10, 3): ((4, 20, 2), (0, 12, 0), (2, 22, 0)),
    (9, 12, 2): ((4, 21, 0), (0, 13, 0), (2, 23, 0)),
    (9, 14, 1): ((4, 22, 0), (0, 13, 1), (2, 24, 0)),
}


def release_named(text: str) -> Version:
    """The release that `9.10` or `9.10.1` stands for. Raises ValueError."""
    if not isinstance(text, str) or not re.fullmatch(r"[0-9]{1,2}\.[0-9]{1,2}(\.[0-9]{1,9})?", text):
        raise ValueError(f"expected a version of GHC as text, such as '9.10' or '9.10.1', not {text!r}")
    version = tuple(map(int, text.split(".")))
    if version[:2] < min(RELEASES)[:2]:
        raise ValueError(f"GHC {text} is too old; the oldest that is known is 7.8")
    if len(version) == 3:
        return version
    return next((release for release in RELEASES if release[:2] == version), (*version, 1))


def bundled_packages(ghc: Version) -> dict[str, Version]:
    """The packages whose version comes with the compiler, by their names in macros."""
    base, prim, template_haskell = RELEASES[max(release for release in RELEASES if release[:2] <= ghc[:2])]
    own = dict.fromkeys(["ghc", "ghc_boot", "ghc_boot_th"], ghc)
    return {"base": base, "ghc_prim": prim, "template_haskell": template_haskell, **own}


class Compiler(NamedTuple):
    """GHC as Cabal runs it. `dependencies` has the bounds on each package, and is None outside a project."""

    version: Version = DEFAULT_GHC
    dependencies: Mapping[str, str] | None = None

    def macros(self) -> dict[str, str]:
        major, minor, patch = self.version
        return {
            "__GLASGOW_HASKELL__": str(major * 100 + minor),
            "__GLASGOW_HASKELL_PATCHLEVEL1__": str(patch),
            "__GLASGOW_HASKELL_TH__": "1",
            "MIN_VERSION_GLASGOW_HASKELL(major, minor, patch, more)": (
                "((major) * 100 + (minor) < __GLASGOW_HASKELL__ || "
                "(major) * 100 + (minor) == __GLASGOW_HASKELL__ && (patch) <= __GLASGOW_HASKELL_PATCHLEVEL1__)"
            ),
            f"{OPERATING_SYSTEM}_HOST_OS": "1",
            f"{ARCHITECTURE}_HOST_ARCH": "1",
            "WORD_SIZE_IN_BITS": "64",
        }

    def cabal_defines(self, macro: str) -> bool:
        """Where no dependency is listed, any package may be one."""
        if macro in ("TOOL_VERSION_ghc", "MIN_TOOL_VERSION_ghc", "CURRENT_PACKAGE_VERSION"):
            return self.dependencies is not None
        if not self.dependencies:
            return macro.startswith("MIN_VERSION_")
        prefix, _, package = macro.partition("VERSION_")
        return prefix in ("", "MIN_") and package in self.dependencies

    def has_at_least(self, package: str, wanted: Version) -> bool:
        """A package that does not come with the compiler is as new as its bounds allow."""
        if bundled := bundled_packages(self.version).get(package):
            return bundled >= wanted
        if not self.dependencies or package not in self.dependencies:
            return True
        from .bounds import admits_one_from  # builds a grammar

        return admits_one_from(self.dependencies[package], wanted)
