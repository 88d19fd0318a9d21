"""A project as a list of components, and the choice of the one that a source file belongs to."""

import os
import re
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from ..settings.options import Options, Project

SOURCE_FOLDERS, MODULES, MAIN = "hs-source-dirs", "modules", "main-is"
EXTENSIONS, FLAGS, HEADER_FOLDERS = "extensions", "flags", "include-dirs"

# Far beyond any real file, and short of what would exhaust the stack or the memory.
DEEPEST, MOST_SETTINGS = 100, 10_000

_WORD = re.compile(r'"([^"]*)"|(--\s.*)|([^\s,]+)')


class Condition:
    """One `if` in a project file, and whether it holds by default."""

    def __init__(self, holds: bool) -> None:
        self.holds = holds


# The conditions around a setting, each with the value that it must have.
Guards: TypeAlias = tuple[tuple[Condition, bool], ...]


class Setting(NamedTuple):
    kind: str  # one of the six above
    words: tuple[str, ...]
    guards: Guards = ()


# A library, an executable, a test suite or a benchmark.
Component: TypeAlias = list[Setting]


def words(lines: Iterable[str]) -> tuple[str, ...]:
    """The items of a list, which commas or spaces part."""
    return tuple(quoted or bare for line in lines for quoted, comment, bare in _WORD.findall(line) if not comment)


def guarded(settings: list[Setting], guards: Guards) -> list[Setting]:
    return [setting._replace(guards=guards + setting.guards) for setting in settings]


def options_for(file: str, root: str, components: list[Component]) -> Options:
    """Those of the component with the best claim to `file`; of the first, if none has any. Paths are absolute."""
    component = max(components, key=lambda component: _claim(component, file, root), default=[])
    overridden = _conditions_that_admit(file, root, component)
    header_folders = [os.path.dirname(file), *(_joined(root, name) for name in _all(component, HEADER_FOLDERS)), root]
    options, flags = Options(project=Project(root, header_folders)), Options()
    for setting in component:
        if all(overridden.get(condition, condition.holds) == wanted for condition, wanted in setting.guards):
            if setting.kind == EXTENSIONS:
                options.add_flags(f"-X{name}" for name in setting.words)
            elif setting.kind == FLAGS:
                flags.add_flags(setting.words)
    return options + flags


def _claim(component: Component, file: str, root: str) -> tuple[bool, int]:
    """Whether it lists the file, and how deep a source folder of its own holds the file."""
    folders = [_joined(root, name) for name in _all(component, SOURCE_FOLDERS) or ["."]]
    holding = [folder for folder in folders if _is_inside(file, folder)]
    listed = [*_all(component, MAIN), *(_module_path(name, file) for name in _all(component, MODULES))]
    is_listed = any(_joined(folder, name) == file for folder in holding for name in listed)
    return is_listed, max(map(len, holding), default=0)


def _conditions_that_admit(file: str, root: str, component: Component) -> dict[Condition, bool]:
    """A module that is built only on Windows, or with some flag, is read with the settings of that branch."""
    overridden: dict[Condition, bool] = {}
    for kind in (SOURCE_FOLDERS, MAIN, MODULES):
        naming = [setting.guards for setting in component if setting.kind == kind and _names(setting, file, root)]
        if naming and not any(all(test.holds == wanted for test, wanted in guards) for guards in naming):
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
