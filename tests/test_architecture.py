"""Imports run one way, and the upper layers use only public names."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PUBLIC = {"indentation", "indentation.console", "indentation.editing", "layouts", "layouts.python"}
BASE = {"parsy", *(f"indentation.{name}" for name in ("formal", "errors", "positions", "spacing"))}
LAYERS = {
    "indentation/formal": ("indentation.formal", set()),
    "indentation/engine": ("indentation.engine", BASE),
    "indentation/rewriting": ("indentation.rewriting", {*BASE, "indentation.engine"}),
    "indentation/compiler": ("indentation.compiler", {*BASE, "indentation.engine", "indentation.rewriting"}),
    "indentation/lowering": ("indentation.lowering", {"indentation", "parsy"}),
    "indentation/editing": ("indentation.editing", {"indentation", "lsprotocol", "pygls", "pygments"}),
    "indentation/commands": ("indentation.commands", {"indentation", "pygments", "railroad"}),
    "indentation/diagnostics": ("indentation.diagnostics", {*BASE, "indentation.engine"}),
    "indentation/testing": ("indentation.testing", {"indentation", "hypothesis", "parsy"}),
    "indentation": ("indentation", {"parsy", "typing_extensions"}),
    "layouts": ("layouts", {"indentation", "parsy", "tokenize_rt", "typing_extensions"}),
    "demos/haskell_subset": ("haskell_subset", {"indentation", "layouts", "parsy", "yaml12"}),
    "demos/python_syntax": ("python_syntax", {"indentation", "layouts"}),
    "demos/yaml12": ("yaml12", {"indentation", "layouts", "parsy"}),
    "demos": ("demos", {"indentation", "layouts", "yaml12"}),
}


def within(module, packages):
    return any(module == package or module.startswith(package + ".") for package in packages)


def module_name(path):
    parts = path.relative_to(ROOT / "demos" if ROOT / "demos" in path.parents else ROOT).with_suffix("").parts
    return ".".join(parts).removesuffix(".__init__")


def imports(path):
    """Each module and the names taken from it, also inside functions and under TYPE_CHECKING."""
    package = module_name(path) if path.name == "__init__.py" else module_name(path).rpartition(".")[0]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from ((alias.name, []) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield resolve_name("." * node.level + (node.module or ""), package), [alias.name for alias in node.names]


def import_graph(paths):
    modules = {module_name(path): path for path in paths}
    graph = {name: set() for name in modules}
    for name, path in modules.items():
        for module, names in imports(path):
            submodules = [f"{module}.{inner}" for inner in names]
            graph[name] |= {inner if inner in modules else module for inner in submodules or [module]}
    return graph


def test_no_import_circle():
    folders = ["indentation", "layouts", "demos", "benchmarks"]
    graph = import_graph(path for folder in folders for path in (ROOT / folder).rglob("*.py"))
    assert "indentation.compiler.runner" in graph["indentation.running"]  # imported only inside functions
    TopologicalSorter(graph).prepare()


@pytest.mark.parametrize("folder", LAYERS)
def test_imports(folder):
    package, allowed = LAYERS[folder]
    paths = (ROOT / folder).glob("*.py" if folder in ("indentation", "demos") else "**/*.py")
    found = [(path, *entry) for path in paths for entry in imports(path)]
    assert found
    for path, module, names in found:
        if within(module, {package, *sys.stdlib_module_names}):
            continue
        assert within(module, allowed), f"{path} imports {module}"
        if not package.startswith("indentation") and within(module, PUBLIC):
            assert module in PUBLIC, f"{path} imports {module}"
            private = {name for name in names if f"{module}.{name}" not in PUBLIC} - set(import_module(module).__all__)
            assert not private, f"{path} imports {private}"


def test_the_rooms_of_the_diagnostics_import_only_those_before_them():
    rooms = ["rereading", "explaining", "recovering"]
    for number, room in enumerate(rooms):
        later = [f"indentation.diagnostics.{other}" for other in rooms[number + 1 :]]
        paths = list((ROOT / "indentation/diagnostics" / room).glob("*.py"))
        assert paths and not [module for path in paths for module, _ in imports(path) if within(module, later)]


def test_a_short_parse_loads_neither_the_compiler_nor_the_paper():
    script = "import sys, layouts; layouts.Lexer().integer().parse('1'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert "indentation.running" in loaded
    rooms = ["commands", "compiler", "diagnostics", "editing", "formal.syntax", "lowering", "rewriting.lint", "testing"]
    assert not {f"indentation.{room}" for room in rooms} & set(loaded)
