"""A first pass in compiled code, with the interpreter behind it, and what is kept for the next one."""

import sys
import weakref
from collections.abc import Hashable
from dataclasses import dataclass, field
from itertools import islice
from math import inf
from types import GeneratorType
from typing import Any

from ..engine.interpreter import require_generator
from ..engine.log import Log
from ..engine.nodes import Align, Choice, Generate, Node, Sequence, node_of
from ..engine.source import Source, TextSource
from ..engine.state import INITIAL_MODE, Mode, Result, State, state_of
from ..engine.survey import Survey, survey
from ..rewriting.factoring import Factoring
from ..rewriting.first_pass import FirstPass
from .functions import MOST_RULES_PER_CALL
from .program import Entry, Flat, Program
from .retries import Attempt
from .starts import OPEN
from .templates import FORM_OF, template
from .writer import Target

_MOST_CALLS = 250
_FRAMES_FOR_WRITING_CODE = 250

# A part that `bind` or `generate` keeps going on with is compiled once templates have cost about as much.
_LEAST_USES = 200
_USES_PER_NODE = 20
_MOST_PARTS = 1024
_PARTS_COUNTED_PER_PARSE = 256
_MISSES_BETWEEN_SWEEPS = 1024
# These have no callback and are no key in the log, so two with the same form and children can share a program.
_MADE_OF_CHILDREN = frozenset({Choice, Sequence, Align})


@dataclass
class _Part:
    """What earlier parses know of a node that was met in them. It goes when the node does."""

    reference: "weakref.ref[Node]"
    uses: int = 0
    entries: dict[tuple[Mode, bool, Target], Entry] = field(default_factory=dict)


class Programs:
    """The compiled forms of one grammar. Two threads may both compile the same one; either result will do."""

    def __init__(self, facts: Survey, factoring: Factoring) -> None:
        self.facts = facts
        self.factoring = factoring
        self.switch_bits = {name: OPEN << number for number, name in enumerate(facts.switches, 1)}
        self.for_text, self.for_tokens = self._target(on_text=True), self._target(on_text=False)
        self.parts: dict[int, _Part] = {}  # by `id`, since a weak dictionary is too slow for each new node
        self._programs: dict[tuple[Node, Target], Program] = {}

    def runner(self, source: Source, log: Log, max_depth: int, switches: frozenset[str], eager: bool) -> "Runner":
        return Runner(self, source, log, max_depth, switches, eager)

    def _target(self, on_text: bool) -> Target:
        facts = self.facts
        refuses_tabs = not facts.skipper.spacing.indent_with_tabs if facts.skipper else not facts.is_static
        overruns = facts.may_rewind and (facts.has_block_comments or not facts.is_static)
        return Target(on_text, facts.reads_ends, facts.leaves_trail, on_text and refuses_tabs, on_text and overruns)

    def program(self, root: Node, target: Target) -> Program:
        if (root, target) not in self._programs:
            self._programs[root, target] = Program(root, False, INITIAL_MODE, target, self.switch_bits, self.factoring)
        return self._programs[root, target]

    def part(self, node: Node) -> _Part:
        parts, key = self.parts, id(node)
        if len(parts) >= _MOST_PARTS:
            # Most were built for one parse, and only wait for the collector. Compiling the others again is dear.
            compiled = {other: known for other, known in parts.copy().items() if known.entries}
            parts.clear()
            parts.update(compiled if len(compiled) <= _MOST_PARTS // 2 else {})
        return parts.get(key) or parts.setdefault(key, _Part(weakref.ref(node, lambda _: parts.pop(key, None))))


class Runner(FirstPass):
    """Compiled functions call each other on Python's stack. Where `room` runs out, the interpreter takes over."""

    def __init__(
        self, programs: Programs, source: Source, log: Log, max_depth: int, switches: frozenset[str], eager: bool
    ) -> None:
        super().__init__(source, log, max_depth, switches, programs.factoring)
        self.programs = programs
        self.places, self.stride = source.places, log.stride
        self.target = programs.for_text if isinstance(source, TextSource) else programs.for_tokens
        if source.places.is_excerpt:
            self.target = self.target._replace(in_excerpt=True)
        if source.gaps:  # only recovery pays for them, with code of its own
            self.target, self.gaps = self.target._replace(gaps=True), source.gaps
        self.switch_bits = OPEN + sum(programs.switch_bits.get(name, 0) for name in switches)
        self.eager = eager  # compile a part when it is used again
        self.entries = _EntriesByMode(self)
        # Only the interpreter checks the depth limit, so compiled code has to stay well clear of it.
        facts = programs.facts
        self.rules_allowed = facts.rule_count if facts.is_static else max(facts.rule_count, max_depth // 2)
        self.room = min(_stack_room(), (max_depth - self.rules_allowed) // MOST_RULES_PER_CALL - 2)
        if not isinstance(source, TextSource) and not source.tabulate():
            self.room = -1

    def launch(self, node: Node, state: State) -> Result:
        source, self.depth = self.source, 0
        if self.room < 0 or state.aligned:
            return super().launch(node, state)
        self.forget()
        program = self.programs.program(node, self.target)
        if self.programs.facts.is_static and self.target.on_text:
            self.first_characters = program.first_characters
            self.skips_within = self.max_depth - self.rules_allowed
        place = state.position, state.end, state.trail, state.low, state.high
        found = program.start(node, self, source.stream, source.heads, source.columns, self.room, 0, *place)
        if found is None:
            return None
        value, *fields = found
        return value, state_of((*fields, None))

    def close(self) -> None:
        self.entries.close()

    def forget(self) -> None:
        super().forget()
        self.keeping: set[Node] = set()  # the shared functions whose results are kept
        # A function with less room than this looks twice before it starts, so raising it reaches them all.
        self.least_room = 0

    def retry(self, attempt: Attempt, position: int, room: int) -> None:
        """An attempt has failed, no further on than it did before. If it keeps doing so, what it calls is kept."""
        is_mended = self.least_room and attempt.calls <= self.keeping
        if not is_mended and self.is_too_often((attempt, position, room)):
            self.keeping |= attempt.calls
            self.least_room = _MOST_CALLS + 1

    def call_once(
        self, function: Entry, text: object, heads: bytes, columns: object, room: int, depth: int, *state: object
    ) -> object:
        key = function, *state
        result = self.kept.get(key, False)
        if result is False:
            result = self.kept[key] = function(self, text, heads, columns, room - 2, ~depth, *state)
        return result

    def resume(self, depth: int, node: Node, mode: Mode, *fields: object) -> Flat | None:
        """Interpret a node for compiled code."""
        self.depth = depth
        result = self.evaluate(node, state_of((*fields, None)), mode)
        if result is None:
            return None
        value, (position, end, trail, low, high, aligned, _) = result
        return value, position, end, trail, low, high, aligned

    def drive(
        self,
        text: object,
        heads: bytes,
        columns: object,
        room: int,
        depth: int,
        node: Generate,
        mode: Mode,
        p: int,
        end: int,
        trail: int,
        low: int,
        high: float,
        flag: bool,
    ) -> Flat | None:
        """`generate` for compiled code."""
        followed: list[object] = [node, mode, p, end, trail, low, high, flag]
        self.log.follows.append(followed)
        generator = node.function()
        if type(generator) is not GeneratorType:
            require_generator(node, generator)
        (down, up), value, finished = self.entries[mode], None, False
        wanted: Any
        while True:
            try:
                wanted = generator.send(value)
            except StopIteration as stop:
                wanted, finished = stop.value, True
                if not hasattr(wanted, "parse_partial"):
                    return wanted, p, end, trail, low, high, flag
            try:
                part = wanted._node
            except AttributeError:
                part = node_of(wanted)  # says what it is instead
            followed.append(part)
            entry = up[part] if flag else down[part]
            found = entry(part, self, text, heads, columns, room, depth, p, end, trail, low, high)
            if finished or found is None:
                return found
            value, p, end, trail, low, high, flag = found


class _Entries(dict[Node, Entry]):
    """For one parse, flag and token mode: the code that runs each node that was not known before parsing."""

    def __init__(self, runner: Runner, mode: Mode, aligned: bool) -> None:
        self.runner = runner
        self.source = runner.source
        self.parts = runner.programs.parts
        self.version = mode, aligned, runner.target
        self.templates: dict[tuple[type, Hashable], Entry] = {}
        self.twins: dict[object, Node] = {}  # the first of each set of equal nodes, which stands for them all
        self.uses: dict[Node, int] = {}
        self.uses_needed: dict[Node, float] = {}
        self.misses_left = _MISSES_BETWEEN_SWEEPS
        self.least_uses = 2 if runner.eager else _LEAST_USES

    def __missing__(self, node: Node) -> Entry:
        self.misses_left -= 1
        if not self.misses_left:
            self.forget_rare_nodes()
        kind: type = type(node)
        form = FORM_OF[kind](node) if kind in FORM_OF else None
        first = self.twins.setdefault((kind, form, node.children), node) if kind in _MADE_OF_CHILDREN else node
        uses = self.uses[first] = self.uses.get(first, 0) + 1
        if uses == 1 and self.source.skipper is None:
            self.runner.meet(node)
        if uses >= self.least_uses or id(first) in self.parts:
            entry = self.get(first) or self.compiled(first, uses)
            if entry:
                self[node] = self[first] = entry
                return entry
        try:
            return self.templates[kind, form]
        except KeyError:
            return self.templates.setdefault((kind, form), template(kind, form, *self.version))

    def forget_rare_nodes(self) -> None:
        """Drop the nodes that were built for one place in the input, or these tables would grow with it."""
        self.uses = {node: uses for node, uses in self.uses.items() if uses > 1 or id(node) in self.parts}
        self.twins = {key: node for key, node in self.twins.items() if node in self.uses}
        kept = {node: entry for node, entry in self.items() if node in self.uses}
        self.clear()
        self.update(kept)
        self.misses_left = _MISSES_BETWEEN_SWEEPS + len(self.uses)

    def compiled(self, node: Node, uses: int) -> Entry | None:
        """The node's own program, if it has one or has earned one."""
        known = self.parts.get(id(node))
        uses += known.uses if known else 0
        if uses < self.least_uses and not (known and self.version in known.entries):
            return None
        if node not in self.uses_needed:
            self.uses_needed[node] = self.price(node)
        if self.uses_needed[node] == inf:
            return None
        entries = self.runner.programs.part(node).entries
        if self.version not in entries and uses >= self.uses_needed[node]:
            mode, aligned, target = self.version
            programs = self.runner.programs
            program = Program(node, aligned, mode, target, programs.switch_bits, programs.factoring)
            entries[self.version] = program.finished()
        return entries.get(self.version)

    def price(self, node: Node) -> float:
        facts = survey(node)
        if facts.undefined or facts.rule_count > self.runner.rules_allowed:
            return inf
        return 0 if self.runner.eager else _LEAST_USES + _USES_PER_NODE * facts.size

    def close(self) -> None:
        """Add this parse's counts to those of earlier ones, so that many short inputs earn a program too."""
        for node, uses in islice(self.uses.items(), _PARTS_COUNTED_PER_PARSE):
            self.runner.programs.part(node).uses += uses


class _EntriesByMode(dict[Mode, tuple[_Entries, _Entries]]):
    """For each token mode, the entries for the flag down and up."""

    def __init__(self, runner: Runner) -> None:
        self.runner: Any = runner

    def __missing__(self, mode: Mode) -> tuple[_Entries, _Entries]:
        pair = self[mode] = _Entries(self.runner, mode, False), _Entries(self.runner, mode, True)
        return pair

    def close(self) -> None:
        for pair in self.values():
            for entries in pair:
                entries.close()
        self.clear()
        self.runner = None  # or the input would live until the next collection of cycles


def _stack_room() -> int:
    """How deep compiled code may call. It takes at most half of what is left, and the rest is for callbacks."""
    used, frame = 0, sys._getframe()
    while frame.f_back:
        used, frame = used + 1, frame.f_back
    return min(_MOST_CALLS, (sys.getrecursionlimit() - used - _FRAMES_FOR_WRITING_CODE) // 2)
