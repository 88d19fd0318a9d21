"""A project as a list of components, and the choice of the one that a source file belongs to."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ..settings.options import Options

SOURCE_FOLDERS, MODULES, MAIN = "hs-source-dirs", "modules", "main-is"
EXTENSIONS, FLAGS = "extensions", "flags"

# Far beyond any real file, and short of what would exhaust the stack or the memory.
DEEPEST, MOST_SETTINGS = 100, 10_000

_WORD = re.compile(r'"([^"]*)"|(--\s.*)|([^\s,]+)')


@dataclass(eq=False)
class Condition:
    """One `if` in a project file, and whether it holds by default."""

    holds: bool


# The conditions around a setting, each with the value that it must have.
Guards: TypeAlias = tuple[tuple[Condition, bool], ...]


class Setting(NamedTuple):
    kind: str  # one of the five above
    words: tuple[str, ...]
    guards: Guards = ()


# A library, an executable, a test suite or a benchmark.
Component: TypeAlias = list[Setting]


def words(lines: Iterable[str]) -> tuple[str, ...]:
    """The items of a list, which commas or spaces part."""
    return tuple(quoted or bare for line in lines for quoted, comment, bare in _WORD.findall(line) if not comment)


def guarded(settings: list[Setting], guards: Guards) -> list[Setting]:
    return [setting._replace(guards=guards + setting.guards) for setting in settings]


def options_for(file: Path, root: Path, components: list[Component]) -> Options:
    """Those of the component with the best claim to `file`; of the first, if none has any. Paths are absolute."""
    component = max(components, key=lambda component: _claim(component, file, root), default=[])
    overridden = _conditions_that_admit(file, root, component)
    options, flags = Options(), Options()
    for setting in component:
        if all(overridden.get(condition, condition.holds) == wanted for condition, wanted in setting.guards):
            if setting.kind == EXTENSIONS:
                options.add_flags(f"-X{name}" for name in setting.words)
            elif setting.kind == FLAGS:
                flags.add_flags(setting.words)
    return options + flags


def _claim(component: Component, file: Path, root: Path) -> tuple[bool, int]:
    """Whether it lists the file as a module, and the depth of its source folder that holds the file."""
    folders = _all(component, SOURCE_FOLDERS) or ["."]
    holding = [folder for name in folders if file.is_relative_to(folder := _resolved(root, name))]
    listed = [*_all(component, MAIN), *(_module_path(name, file) for name in _all(component, MODULES))]
    is_listed = any(
        _resolved(folder, name) == file for name in listed if name.endswith(file.name) for folder in holding
    )
    return is_listed, max((len(folder.parts) for folder in holding), default=0)


def _conditions_that_admit(file: Path, root: Path, component: Component) -> dict[Condition, bool]:
    """A module that is built only on Windows, or with some flag, is read with the settings of that branch."""
    overridden: dict[Condition, bool] = {}
    for kind in (SOURCE_FOLDERS, MAIN, MODULES):
        naming = [setting.guards for setting in component if setting.kind == kind and _names(setting, file, root)]
        if naming and not any(all(test.holds == wanted for test, wanted in guards) for guards in naming):
            overridden = dict(naming[0]) | overridden
    return overridden


def _names(setting: Setting, file: Path, root: Path) -> bool:
    if setting.kind == SOURCE_FOLDERS:
        return any(file.is_relative_to(_resolved(root, name)) for name in setting.words)
    paths = setting.words if setting.kind == MAIN else [_module_path(name, file) for name in setting.words]
    return file.as_posix().endswith(tuple(f"/{path}" for path in paths))


def _all(component: Component, kind: str) -> list[str]:
    return [word for setting in component if setting.kind == kind for word in setting.words]


def _module_path(module: str, file: Path) -> str:
    return module.replace(".", "/") + file.suffix


def _resolved(folder: Path, name: str) -> Path:
    return Path(os.path.normpath(folder / name))
