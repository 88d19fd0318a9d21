"""Generated source, loaded and ready to run."""

import linecache
import weakref
from collections.abc import Callable, Mapping
from functools import partial
from itertools import count, islice
from math import inf
from typing import Any, TypeAlias

from ..engine import nodes
from ..engine.interpreter import Stuck
from ..engine.log import without_callback
from ..engine.nodes import node_of
from ..engine.state import Mode, state_of
from ..formal.errors import printable
from ..formal.locks import lock_that_a_fork_waits_for
from ..positions import Span
from ..rewriting.factoring import Factoring
from .analysis import Analysis
from .codegen import CodeGenerator
from .functions import Version
from .writer import Target

# The value, then the fields of the state but its anchor.
Flat: TypeAlias = tuple[Any, int, int, int, int, float, bool]
# Takes the node, the runner, the input and its tables, the room and depth, and the state less its flag.
Entry: TypeAlias = Callable[..., Flat | None]

_HELPERS = {
    "inf": inf,
    "Span": Span,
    "new": object.__new__,
    "Stuck": Stuck,
    "node_of": node_of,
    "without_callback": without_callback,
    "state_of": state_of,
}
_serial = count(1)


class Program:
    """A node compiled for one alignment flag and token mode.

    A function is written when it is first called, since most inputs reach a small part of a large grammar.
    """

    _lock = lock_that_a_fork_waits_for()

    def __init__(
        self,
        root: nodes.Node,
        aligned: bool,
        mode: Mode,
        target: Target,
        switch_bits: Mapping[str, int],
        factoring: Factoring,
    ) -> None:
        analysis = Analysis(root, target.on_text, switch_bits, factoring)
        self.first_characters = analysis.first_characters
        self._generator = CodeGenerator(analysis, target)
        self._namespace: dict[str, Any] = dict(_HELPERS)
        self._sources: dict[str, str] = {}
        self._stubs = 0
        self.start: Entry = self._load("start", self._generator.entry(root, aligned, mode))

    def finished(self) -> Entry:
        """`start`, with every function written, so that it no longer holds on to the tree."""
        with self._lock:
            while unwritten := [item for item in self._generator.names.items() if item[1] not in self._sources]:
                for version, name in unwritten:
                    self._write(version, name)
        return self.start

    def listing(self) -> str:
        """The whole source, after a legend for its names."""
        self.finished()
        legend = []
        for version, name in self._generator.names.items():
            if isinstance(version.node, nodes.Rule):
                legend.append(f"# {name}: rule {version.node.name!a}")
        for name, value in self._generator.constants.values.items():
            if name.startswith(("match", "literal", "callback", "value", "field", "switch")):
                shown = getattr(value, "__self__", value) if name.startswith("match") else value
                legend.append(f"# {name}: {printable(repr(shown)[:100])}")
        return "\n\n\n".join(["\n".join(legend), *self._sources.values()]) + "\n"

    def _write(self, version: Version, name: str) -> Any:
        with self._lock:
            if name not in self._sources:
                function = self._load(name, self._generator.function(version))
                if isinstance(version.node, nodes.Rule):
                    function.__code__ = function.__code__.replace(co_name=f"rule {version.node.name!a}")
        return self._namespace[name]

    def _write_and_call(self, version: Version, name: str, *arguments: object) -> object:
        return self._write(version, name)(*arguments)

    def _load(self, name: str, source: str) -> Any:
        namespace, generator = self._namespace, self._generator
        namespace.update(generator.constants.values)
        for version, called in islice(generator.names.items(), self._stubs, None):
            namespace[called] = partial(self._write_and_call, version, called)
        self._stubs = len(generator.names)

        filename = f"<compiled parser {next(_serial)}>"
        exec(compile(source, filename, "exec"), namespace)
        linecache.cache[filename] = len(source), None, source.splitlines(keepends=True), filename
        weakref.finalize(namespace[name], linecache.cache.pop, filename, None)
        self._sources[name] = source
        return namespace[name]
