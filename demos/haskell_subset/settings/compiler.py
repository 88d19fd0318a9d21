"""The compiler and the machine that conditions in CPP and in project files are taken to be about.

They are fixed, so that a file is read the same way everywhere.
"""

GHC_VERSION = (9, 0, 2)
OPERATING_SYSTEM = "linux"
ARCHITECTURE = "x86_64"

# The packages whose version comes with the compiler. Any other is taken to be new enough.
PACKAGE_VERSIONS = {"base": (4, 15, 1), "ghc": GHC_VERSION, "ghc_prim": (0, 7, 0), "template_haskell": (2, 17, 0)}

PREDEFINED_MACROS = {
    "__GLASGOW_HASKELL__": str(GHC_VERSION[0] * 100 + GHC_VERSION[1]),
    "__GLASGOW_HASKELL_PATCHLEVEL1__": str(GHC_VERSION[2]),
    "__GLASGOW_HASKELL_TH__": "1",
    "MIN_VERSION_GLASGOW_HASKELL(major, minor, patch, more)": (
        "((major) * 100 + (minor) < __GLASGOW_HASKELL__ || "
        "(major) * 100 + (minor) == __GLASGOW_HASKELL__ && (patch) <= __GLASGOW_HASKELL_PATCHLEVEL1__)"
    ),
    f"{OPERATING_SYSTEM}_HOST_OS": "1",
    f"{ARCHITECTURE}_HOST_ARCH": "1",
    "WORD_SIZE_IN_BITS": "64",
}
