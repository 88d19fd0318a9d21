"""Generated source, loaded and ready to run."""

import linecache
import weakref
from collections.abc import Callable
from itertools import count
from math import inf
from typing import Any

from ..engine import nodes
from ..engine.interpreter import Stuck
from ..engine.state import Mode, Result
from ..formal.errors import printable
from ..positions import Span
from .analysis import Analysis
from .codegen import CodeGenerator

_serial = count(1)


class Program:
    """A node compiled for one alignment flag and token mode."""

    def __init__(self, root: nodes.Node, aligned: bool, mode: Mode, whole: bool) -> None:
        """`whole` says that nothing runs around it, so that it alone decides whether token ends are needed."""
        analysis = Analysis(root)
        generator = CodeGenerator(analysis, record_ends=analysis.needs_ends or mode.by_line or not whole)
        self.source = generator.module(root, aligned, mode)
        self.records_ends = generator.record_ends
        self.reads_text = generator.reads_text
        self.rule_count, self._rules_per_call = analysis.rule_count, generator.most_rules
        self._constants = generator.constants.values
        self._rule_names = {
            name: version.node.name for version, name in generator.names.items() if isinstance(version.node, nodes.Rule)
        }

        filename = f"<compiled parser {next(_serial)}>"
        linecache.cache[filename] = len(self.source), None, self.source.splitlines(keepends=True), filename
        weakref.finalize(self, linecache.cache.pop, filename, None)
        namespace: dict[str, Any] = {**self._constants, "inf": inf, "Span": Span, "Stuck": Stuck}
        exec(compile(self.source, filename, "exec"), namespace)
        for name, rule in self._rule_names.items():
            namespace[name].__code__ = namespace[name].__code__.replace(co_name=f"rule {rule!a}")
        self.start: Callable[..., Result] = namespace["start"]

    def safe_calls(self, rules_left: int) -> int:
        """How deep its calls can nest with no chance of passing the depth limit, which only the interpreter checks."""
        return (rules_left - self.rule_count) // self._rules_per_call - 2

    def listing(self) -> str:
        """The source, after a legend for its names."""
        legend = [f"# {name}: rule {rule!a}" for name, rule in self._rule_names.items()]
        for name, value in self._constants.items():
            if name.startswith(("match", "literal", "callback", "value")):
                shown = getattr(value, "__self__", value) if name.startswith("match") else value
                legend.append(f"# {name}: {printable(repr(shown)[:100])}")
        return "\n".join([*legend, "", "", self.source])
