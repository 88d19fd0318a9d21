"""A project as a list of components, and the choice of the one that a source file belongs to."""

import os
import re
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from ..settings.bounds import admits, admits_one_from
from ..settings.compiler import DEFAULT_GHC, RELEASES, Compiler, Version, bundled_packages
from ..settings.names import INTRODUCED
from ..settings.options import Options, Project
from .conditions import Condition

SOURCE_FOLDERS, MODULES, MAIN = "hs-source-dirs", "modules", "main-is"
EXTENSIONS, FLAGS, HEADER_FOLDERS = "extensions", "flags", "include-dirs"
OTHER_EXTENSIONS, DEPENDENCIES = "other-extensions", "build-depends"

# Far beyond any real file, and short of what would exhaust the stack or the memory.
DEEPEST, MOST_SETTINGS = 100, 10_000

_WORD = re.compile(r'"([^"]*)"|(--\s.*)|([^\s,]+)')
_FLAG = re.compile(r'"([^"]*)"|(--\s.*)|([^\s,](?:[^\s,]|,(?=[^\s-]))*)')
_DEPENDENCY = re.compile(r"(?:[^,{}]|\{[^{}]*\})+")
_PACKAGE = re.compile(r"\s*([\w-]+)(?::(?:[\w-]+|\s*\{[^{}]*\}))?(.*)", re.DOTALL)


# The conditions around a setting, each with the value that it must have.
Guards: TypeAlias = tuple[tuple[Condition, bool], ...]


class Setting(NamedTuple):
    kind: str  # one of the eight above
    words: tuple[str, ...]
    guards: Guards = ()


# A library, an executable, a test suite or a benchmark.
Component: TypeAlias = list[Setting]


def words(lines: Iterable[str], kind: str | None = None) -> tuple[str, ...]:
    """The items of a list. Commas or spaces part them, but a flag may hold a comma, and a dependency spaces."""
    if kind == DEPENDENCIES:
        return tuple(_DEPENDENCY.findall(" ".join(line.partition("--")[0] for line in lines)))
    word = _FLAG if kind == FLAGS else _WORD
    return tuple(quoted or bare for line in lines for quoted, comment, bare in word.findall(line) if not comment)


def guarded(settings: list[Setting], guards: Guards) -> list[Setting]:
    return [setting._replace(guards=guards + setting.guards) for setting in settings]


def options_for(file: str, root: str, components: list[Component], ghc: Version | None) -> Options:
    """Those of the component with the best claim to `file`; of the first, if none has any. Paths are absolute."""
    component = max(components, key=lambda component: _claim(component, file, root), default=[])
    ghc = ghc or _oldest_compiler(file, root, [*components[:1], component])
    settings = _in_force(component, file, root, ghc)
    flags = _all(settings, FLAGS)
    included = [*_all(component, HEADER_FOLDERS), *(flag[2:] for flag in flags if flag.startswith("-I"))]
    header_folders = [os.path.dirname(file), *(_joined(root, name) for name in included), root]
    options = Options(project=Project(root, header_folders), compiler=Compiler(ghc, _dependencies(settings)))
    options.add_flags([*(f"-X{name}" for name in _all(settings, EXTENSIONS)), *flags])
    return options


def _in_force(component: Component, file: str, root: str, ghc: Version) -> Component:
    overridden = _conditions_that_admit(file, root, component, ghc)
    return [
        setting
        for setting in component
        if all(overridden.get(condition, condition.holds(ghc)) == wanted for condition, wanted in setting.guards)
    ]


def _dependencies(settings: Component) -> dict[str, str]:
    """The bounds on each package, by its name in macros."""
    bounds: dict[str, list[str]] = {}
    for entry in _all(settings, DEPENDENCIES):
        if parts := _PACKAGE.match(entry):
            bounds.setdefault(parts[1].replace("-", "_"), []).append(f"({parts[2].strip() or '-any'})")
    return {package: " && ".join(each) for package, each in bounds.items()}


def _oldest_compiler(file: str, root: str, components: list[Component]) -> Version:
    """The first release, from the default on, that is not too old for the settings that it would be given."""
    for ghc in RELEASES:
        if ghc >= DEFAULT_GHC and not any(_is_too_old(ghc, _in_force(one, file, root, ghc)) for one in components):
            return ghc
    return max(RELEASES)


def _is_too_old(ghc: Version, settings: Component) -> bool:
    names = _all(settings, EXTENSIONS) + _all(settings, OTHER_EXTENSIONS)
    if any(INTRODUCED.get(name, ()) > ghc for name in names):
        return True
    bounds = _dependencies(settings)
    return any(
        not admits(bounds[package], version) and admits_one_from(bounds[package], version)
        for package, version in bundled_packages(ghc).items()
        if package in bounds
    )


def _claim(component: Component, file: str, root: str) -> tuple[bool, int]:
    """Whether it lists the file, and how deep a source folder of its own holds the file."""
    folders = [_joined(root, name) for name in _all(component, SOURCE_FOLDERS) or ["."]]
    holding = [folder for folder in folders if _is_inside(file, folder)]
    listed = [*_all(component, MAIN), *(_module_path(name, file) for name in _all(component, MODULES))]
    is_listed = any(_joined(folder, name) == file for folder in holding for name in listed)
    return is_listed, max(map(len, holding), default=0)


def _conditions_that_admit(file: str, root: str, component: Component, ghc: Version) -> dict[Condition, bool]:
    """A module that is built only on Windows, or with some flag, is read with the settings of that branch."""
    overridden: dict[Condition, bool] = {}
    for kind in (SOURCE_FOLDERS, MAIN, MODULES):
        naming = [setting.guards for setting in component if setting.kind == kind and _names(setting, file, root)]
        if naming and not any(all(test.holds(ghc) == wanted for test, wanted in guards) for guards in naming):
            overridden = dict(naming[0]) | overridden
    return overridden


def _names(setting: Setting, file: str, root: str) -> bool:
    if setting.kind == SOURCE_FOLDERS:
        return any(_is_inside(file, _joined(root, name)) for name in setting.words)
    paths = setting.words if setting.kind == MAIN else [_module_path(name, file) for name in setting.words]
    return any(file.endswith(os.sep + os.path.normpath(path)) for path in paths)


def _all(component: Component, kind: str) -> list[str]:
    return [word for setting in component if setting.kind == kind for word in setting.words]


def _module_path(module: str, file: str) -> str:
    return module.replace(".", "/") + os.path.splitext(file)[1]


def _joined(folder: str, name: str) -> str:
    return os.path.normpath(os.path.join(folder, name))


def _is_inside(file: str, folder: str) -> bool:
    return file.startswith(os.path.join(folder, ""))
