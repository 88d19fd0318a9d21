"""The compiler's options, as far as they bear on parsing."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from .compiler import Compiler
from .names import GLASGOW_EXTS

MACRO_HEAD = re.compile(r"[^\W\d]\w*(?:\([\w\s,.]*\))?")  # a name, and perhaps parameters


class Project(NamedTuple):
    """Where a module's project is, and the folders in which its headers are looked for. Paths are absolute."""

    root: str
    header_folders: list[str]


@dataclass
class Options:
    """Extension names in the order given, and macros for CPP. A macro whose value is None is undefined."""

    extensions: list[str] = field(default_factory=list)
    defines: dict[str, str | None] = field(default_factory=dict)
    project: Project | None = None
    compiler: Compiler | None = None
    literate_tool: str | None = None
    literate_arguments: list[str] = field(default_factory=list)

    def __add__(self, later: "Options") -> "Options":
        return Options(
            self.extensions + later.extensions,
            self.defines | later.defines,
            self.project or later.project,
            self.compiler or later.compiler,  # a project's is the caller's, with the dependencies added
            later.literate_tool or self.literate_tool,
            self.literate_arguments + later.literate_arguments,
        )

    def add_flags(self, flags: Iterable[str]) -> None:
        """Take what matters from GHC's command-line flags."""
        rest = iter(flags)
        for flag in rest:
            flag = flag.removeprefix("-optP")
            if flag.startswith("-X") and flag[2:].isalnum():
                self.extensions.append(flag[2:])
            elif flag.startswith("-D"):
                name, equals, value = flag[2:].partition("=")
                self.defines[name] = value if equals else "1"
            elif flag.startswith("-U"):
                self.defines[flag[2:]] = None
            elif flag.startswith("-pgmL"):
                self.literate_tool = flag[5:].removeprefix("=") or next(rest, None)
            elif flag.startswith("-optL"):
                self.literate_arguments += (flag[5:].removeprefix("=") or next(rest, "")).split()
            elif flag == "-cpp":
                self.extensions.append("CPP")
            elif flag == "-fglasgow-exts":
                self.extensions += sorted(GLASGOW_EXTS)
