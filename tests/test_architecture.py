"""Imports run one way, and the upper layers use only public names."""

import ast
import sys
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PUBLIC = {"indentation", "indentation.console", "layouts", "layouts.python"}
BASE = {"parsy", *(f"indentation.{name}" for name in ("formal", "errors", "positions", "spacing"))}
LAYERS = {
    "indentation/formal": ("indentation.formal", set()),
    "indentation/engine": ("indentation.engine", BASE),
    "indentation/compiler": ("indentation.compiler", {*BASE, "indentation.engine"}),
    "indentation/diagnostics": ("indentation.diagnostics", {*BASE, "indentation.engine"}),
    "indentation": ("indentation", {"parsy", "railroad", "typing_extensions"}),
    "layouts": ("layouts", {"indentation", "parsy", "tokenize_rt", "typing_extensions"}),
    "demos/haskell_subset": ("haskell_subset", {"indentation", "layouts", "parsy", "yaml12"}),
    "demos/yaml12": ("yaml12", {"indentation", "layouts", "parsy"}),
    "demos": ("demos", {"indentation", "layouts", "yaml12"}),
}


def within(module, packages):
    return any(module == package or module.startswith(package + ".") for package in packages)


def imports(path, package):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((alias.name, []) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield resolve_name("." * node.level + (node.module or ""), package), [alias.name for alias in node.names]


@pytest.mark.parametrize("folder", LAYERS)
def test_imports(folder):
    package, allowed = LAYERS[folder]
    found = [(path, *entry) for path in (ROOT / folder).glob("*.py") for entry in imports(path, package)]
    assert found
    for path, module, names in found:
        if within(module, {package, *sys.stdlib_module_names}):
            continue
        assert within(module, allowed), f"{path} imports {module}"
        if not package.startswith("indentation") and within(module, PUBLIC):
            assert module in PUBLIC, f"{path} imports {module}"
            private = {name for name in names if f"{module}.{name}" not in PUBLIC} - set(import_module(module).__all__)
            assert not private, f"{path} imports {private}"
