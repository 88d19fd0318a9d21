from pathlib import Path

import pytest

from haskell_subset.preprocessor.directives import preprocess
from haskell_subset.projects.conditions import holds
from haskell_subset.projects.finding import Projects

CABAL = """\
cabal-version: 3.0
name: demo
description: Not a section:
  library { default-extensions: Arrows
-- a comment
Flag Fast
  Default: False

common base
  default-language: GHC2021
common shared
    import: base
  default-extensions: GADTs,
-- between the lines of a field
      CPP -- and after one
  other-extensions: Arrows

executable tool { main-is: Tool.hs
  hs-source-dirs: app, "my src"
  if os(linux) { extensions: MagicHash } else { extensions: Arrows }
}

Library
\tImport: shared
\tHS-Source-Dirs : src/
\tghc-options: -Wall -XStrict
\tif flag(fast)
\t\tcpp-options: -DSPEED=2
\telif impl(ghc >= 9.2 && < 9.4)
\t\tcpp-options: -DSPEED=1
\telse
\t\tcpp-options: -DSPEED=0
\tif os(windows)
\t\tother-modules: Os.Windows
\t\tdefault-extensions: CApiFFI

test-suite spec
{
  hs-source-dirs: app src/tests
  other-modules: Spec.Helper
  default-extensions:
    { LambdaCase
    }
}
"""
LIBRARY = "GHC2021 GADTs CPP Strict"

HPACK = """\
name: demo
_shared: &shared
  default-extensions: [GADTs, CPP]
language: GHC2021
flags:
  fast: {manual: true, default: false}
library:
  <<: *shared
  source-dirs: src
  ghc-options: -Wall -XStrict
  when:
  - condition: flag(fast)
    then: {cpp-options: -DSPEED=2}
    else: {cpp-options: -DSPEED=1}
  - condition: os(windows)
    source-dirs: windows
    default-extensions: CApiFFI
tests:
  spec:
    main: Spec.hs
    source-dirs:
    - test
    verbatim: {default-language: Haskell98}
"""


@pytest.fixture
def settings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def options_for(source, files):
        for name, text in files.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text, encoding="utf-8")
        options, errors = Projects().options_for(source)
        return " ".join(options.extensions), options.defines, [str(error) for error in errors]

    return options_for


@pytest.mark.parametrize(
    "source, extensions",
    [
        ("src/A/B.hs", LIBRARY),
        ("app/Tool.hs", "MagicHash"),
        ("my src/Other.hs", "MagicHash"),
        ("app/Spec/Helper.lhs", "LambdaCase"),
        ("src/tests/A.hs", "LambdaCase"),
        ("src/Os/Windows.hs", "GHC2021 GADTs CPP CApiFFI Strict"),
        ("scripts/Unowned.hs", LIBRARY),
    ],
)
def test_a_file_gets_the_settings_of_its_component(settings, source, extensions):
    defines = {"SPEED": "1"} if "CPP" in extensions else {}
    assert settings(source, {"demo.cabal": CABAL}) == (extensions, defines, [])


@pytest.mark.parametrize(
    "source, extensions",
    [("src/A.hs", LIBRARY), ("windows/A.hs", "GHC2021 GADTs CPP CApiFFI Strict"), ("test/A.hs", "GHC2021 Haskell98")],
)
def test_package_yaml(settings, source, extensions):
    defines = {"SPEED": "1"} if "CPP" in extensions else {}
    assert settings(source, {"package.yaml": HPACK}) == (extensions, defines, [])


@pytest.mark.parametrize(
    "text, message",
    [
        ("- a list", "1:1: expected one mapping"),
        ("name: a\nlibrary: [", "2:"),
        ("name: a\ndefault-extensions:\n- GADT", "3:3: unknown extension `GADT`"),
        ("name: a\nwhen: {main: A.hs}", "2:1: each entry under `when` needs a `condition`"),
        ("when: " + "{condition: true, when: " * 200 + "}" * 200, "1:1: this file's aliases and conditions nest"),
    ],
    ids=lambda value: value[:30],
)
def test_a_broken_package_yaml(settings, text, message):
    (error,) = settings("A.hs", {"package.yaml": text})[2]
    assert error.startswith(f"package.yaml:{message}")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_cabal_file_as_windows_saves_it(settings, encoding):
    Path("p.cabal").write_bytes("author: José\r\nlibrary\r\n  extensions: CPP,\r\n    GADTs\r\n".encode(encoding))
    assert settings("A.hs", {}) == ("CPP GADTs", {}, [])


def test_the_nearest_project_counts(settings):
    files = {"demo.cabal": CABAL, "sub/old.cabal": "Name: old\nExtensions: Arrows", "sub/a/x.cabal/config": ""}
    files["sub/package.yaml"] = HPACK
    assert settings("sub/a/A.hs", files) == ("Arrows", {}, [])


@pytest.mark.parametrize(
    "text, message",
    [
        ("library\n  default-extensions: CPP\n    LamdaCase", "3:5: unknown extension `LamdaCase`; did you mean"),
        ("common a\n  import: a", "2:3: there is no `common a` above this line"),
        ("library\n  if os(\n    main-is: A.hs", "2:3: cannot read this condition"),
        ("name: a\n}\n", "2:1: "),
        ("library " + "{ if true " * 500, "1:"),
    ],
    ids=lambda value: value[:30],
)
def test_a_broken_cabal_file(settings, text, message):
    (error,) = settings("A.hs", {"bad.cabal": text})[2]
    assert error.startswith(f"bad.cabal:{message}")


@pytest.mark.parametrize(
    "condition",
    [
        "True && !false",
        "os(Linux) && !os(windows) || false && false",
        "arch(x86_64) && flag(On) && !flag(off)",
        "impl(ghc) && !impl(ghcjs) && !impl(hugs >= 1)",
        "impl(GHC>=9.0.1 && <9.2) && impl(ghc == 9.0.*) && impl(ghc ^>= 9.0.1) && !impl(ghc ^>= 8.10)",
        "impl(ghc == {8.10.7, 9.0.2}) && impl(ghc (< 8 || > 9) && -any)",
    ],
)
def test_conditions(condition):
    flags = {"on": True, "off": False}
    assert holds(condition, flags) and not holds(f"!({condition})", flags)


@pytest.mark.parametrize(
    "fields, series",
    [
        ("build-depends: base >= 4.9 && < 5, text", (9, 0)),
        ("build-depends: base < 4.10", (9, 0)),
        ("build-depends: base what?", (9, 0)),
        ("default-language: GHC2021", (9, 2)),
        ("default-language: GHC2024", (9, 10)),
        ("other-extensions: TypeData", (9, 6)),
        ("build-depends: a:{b, c} == 1.*, base ^>= {4.17, 4.18} -- so\n  , text", (9, 4)),
        ("build-depends: template-haskell, ghc >= 9.8", (9, 8)),
        ("build-depends: base >= 7", (9, 14)),
        ("if impl(ghc >= 9.10)\n  default-language: GHC2024", (9, 0)),
        ("default-language: GHC2021\n if impl(ghc >= 9.2)\n  build-depends: base > 4.17", (9, 4)),
    ],
)
def test_a_project_is_read_as_by_the_oldest_compiler_that_it_allows(tmp_path, fields, series):
    (tmp_path / "p.cabal").write_text(f"library\n {fields}\ntest-suite t\n hs-source-dirs: t")
    for source in ("A.hs", "t/A.hs"):
        assert Projects().options_for(str(tmp_path / source))[0].compiler.version[:2] == series


@pytest.mark.parametrize(
    "name, text",
    [
        (
            "p.cabal",
            "library\n build-depends: base, old-time >= 1 && < 1.2, text > 2\n if false\n  build-depends: lens",
        ),
        ("package.yaml", "dependencies: [base, old-time >= 1 && < 1.2, {name: text, version: '> 2'}]"),
        ("package.yaml", "dependencies: {base: , old-time: '^>= 1.1', text: {version: '> 2'}}"),
    ],
)
def test_cabals_macros_follow_the_dependencies(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    compiler = Projects().options_for(str(tmp_path / "A.hs"))[0].compiler
    condition = (
        "defined VERSION_base && defined MIN_VERSION_old_time && !defined MIN_VERSION_lens && defined TOOL_VERSION_ghc"
        "&& MIN_VERSION_old_time(1,1,9) && !MIN_VERSION_old_time(1,2,0) && MIN_VERSION_text(9,0,0)"
        "&& MIN_VERSION_text(1,(0),0) && MIN_TOOL_VERSION_ghc(9,0,2) && !MIN_TOOL_VERSION_ghc(9,0,3)"
    )
    assert preprocess(f"#if {condition}\nVERSION_base\n#endif", {}, None, compiler).text().strip() == "VERSION_base"


def test_a_flag_may_hold_a_comma(settings):
    assert settings("A.hs", {"p.cabal": "library\n cpp-options: -DP=(1,2), -DQ,-DR"})[1] == {
        "P": "(1,2)",
        "Q": "1",
        "R": "1",
    }
