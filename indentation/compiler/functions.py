"""Generated functions: which there are, how they call each other, and how the state passes between them.

As in the paper's elimination, a node gets one version for each alignment flag and token mode under which
it is reached, so that neither is carried at run time. `codegen` has the code for each kind of node.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ..engine import nodes
from ..engine.nodes import Node
from ..engine.patterns import ALL_HEADS
from ..engine.state import Mode
from .analysis import Analysis
from .retries import Attempt
from .starts import gates_by_character
from .writer import At, Constants, Flag, Hole, Target, Value, Writer, plus, spell

# Python refuses more than 100 levels of indentation or 20 nested loops.
DEEPEST_NESTING = 30
_DEEPEST_MARGIN = 60
_MOST_LOOPS = 12
MOST_RULES_PER_CALL = 8

CONTEXT = "run, text, heads, columns"


class Holding(NamedTuple):
    """The variables for a value that a `Fold` holds, and for the place from which it was read."""

    value: str
    position: str
    end: str


class Scope(NamedTuple):
    """What is known of a node's surroundings in the function being written."""

    mode: Mode
    wanted: bool  # its value is used
    switched: bool = False  # the function is reached only behind a switch
    rules: int = 0
    loops: int = 0
    nesting: int = 0
    holdings: tuple[Holding, ...] = ()


class Version(NamedTuple):
    node: Node
    flag: Flag
    placed: bool
    pinned: bool
    mode: Mode
    wanted: bool
    holdings: int


Emitted = tuple[Value, At]
Landing = tuple[str, At]


class Exit(NamedTuple):
    """Where success leads, when nothing on the way there can fail. Each option of a choice can then go straight on."""

    take: Callable[[Value, At], None]
    untaken: str | None = None  # a test that it has not been taken yet; None if taking it leaves the function

    def through(self, step: Callable[[Value, At], Emitted]) -> "Exit":
        return Exit(lambda value, after: self.take(*step(value, after)), self.untaken)


class FunctionWriter(ABC):
    def __init__(self, analysis: Analysis, target: Target) -> None:
        self.analysis = analysis
        self.target = target
        self.constants = Constants()
        self.names: dict[Version, str] = {}
        self.out = Writer()

    def entry(self, root: Node, aligned: bool, mode: Mode) -> str:
        """The function `start`. Every program's takes and gives the whole state, so that any can call any other."""
        at = self.arrival("high", Flag.UP if aligned else Flag.DOWN)
        self.out = Writer()
        with self.constants.alias(root, "node"):  # a program that does not hold its root does not keep it alive
            self.body(root, at, Scope(mode, True), "start")
        return self.out.function(f"start(node, {CONTEXT}, room, depth, p, end, trail, low, high)")

    def function(self, version: Version) -> str:
        node, flag, placed, pinned, mode, wanted, count = version
        holdings = tuple(Holding(f"held_{n}", f"p_{n}", f"end_{n}") for n in range(count))
        at = self.arrival("low" if pinned else "high", flag)
        at = self.past_guard(node, at._replace(placed=placed))  # every caller has run the guard
        self.out = Writer()
        self.body(
            node, at, Scope(mode, wanted, self.analysis.is_switched(node), holdings=holdings), self.names[version]
        )
        return self.out.function(f"{self.names[version]}({CONTEXT}, room, depth, {_arguments(at, holdings)})")

    def arrival(self, high: str, flag: Flag) -> At:
        return At("p", "end" if self.target.ends else None, "trail" if self.target.trail else None, "low", high, flag)

    def body(self, node: Node, at: At, scope: Scope, name: str) -> None:
        is_entry = name == "start"

        def give_back(value: Value, after: At) -> None:
            self.out.give_back([spell(value), *([after.fields] if is_entry else self.changing(node, at, after))])

        with self.out.branch():
            if not is_entry and node in self.analysis.shared and node.resumes is None:
                self.out.open("if room < run.least_room")
                self.keep_result(node, at, name)
            self.out.open("if room < 0")
            with self.out.branch():
                give_back(*self.interpret(node, at, scope))
            self.out.write("return None")
        (self.emit_to if is_entry else self.inline_to)(node, at, scope, Exit(give_back))

    def keep_result(self, node: Node, at: At, name: str) -> None:
        """`Runner.call_once` calls the function back with `~depth`, which tells it to do the work this time."""
        self.out.write("if depth < 0: depth = ~depth")
        with self.out.branch():
            self.out.open(f"elif {self.constants.name(node, 'node')} in run.keeping")
            self.out.write(f"return run.call_once({name}, text, heads, columns, room, depth, {at.arguments})")

    # Where the state goes

    def keeps_flag(self, node: Node, at: At) -> bool:
        """Whether the flag may still be up after `node`."""
        return at.flag is not Flag.DOWN and self.analysis.start(node).keeps_flag

    def changing(self, node: Node, at: At, after: At) -> list[str]:
        """The fields of `after` that running `node` from `at` may have changed."""
        bounds = [] if at.pinned else [after.low, after.high]
        flag = [after.flag_code] if self.keeps_flag(node, at) else []
        return [*after.place, *bounds, *flag]

    def landing(self, node: Node, at: At) -> Landing:
        """Fresh variables for the value and state after `node`, where several paths meet."""
        variable = self.out.variable
        low, high = (at.low, at.high) if at.pinned else (variable("low"), variable("high"))
        flag = variable("flag") if self.keeps_flag(node, at) else Flag.DOWN
        after = At(variable("p"), at.end and variable("end"), at.trail and variable("trail"), low, high, flag)
        return variable("v"), after

    def land(self, node: Node, at: At, landing: Landing, emitted: Emitted, wanted: bool) -> None:
        (name, target), (value, after) = landing, emitted
        state = zip(self.changing(node, at, target), self.changing(node, at, after), strict=True)
        self.out.assign([(name, spell(value)), *state] if wanted else [*state], last_use=after is not at)

    def unpack(self, node: Node, at: At, result: str, pattern: str = "{value}, {state}") -> Emitted:
        """Go on from a result that holds the whole state."""
        value, after = self.landing(node, at)
        bounds = "_, _" if at.pinned else f"{after.low}, {after.high}"
        flag = after.flag if isinstance(after.flag, str) else "_"
        state = f"{after.position}, {after.end or '_'}, {after.trail or '_'}, {bounds}, {flag}"
        self.out.open(f"if {result}")
        self.out.write(f"{pattern.format(value=value, state=state)} = {result}")
        return value, after

    def key(self, node: Node, at: At, scope: Scope) -> str:
        """The parts of a `Key` for the log."""
        return f"{self.constants.name(node, 'node')}, {self.constants.name(scope.mode, 'mode')}, {at.fields}"

    # Ruling a node out by the next character

    def load_head(self, at: At) -> At:
        return at if at.head else at._replace(head=self.out.variable("head", f"heads[{at.position}]"))

    def needed_heads(self, node: Node) -> int:
        """The characters that `node` must start with."""
        start = self.analysis.start(node)
        return start.heads if start.heads and not start.nullable else ALL_HEADS

    def can_rule_out(self, node: Node, at: At) -> bool:
        start = self.analysis.start(node)
        if not start.heads or start.nullable or start.gated_heads == at.gated_heads:
            return False
        return bool(at.heads & ~start.ungated_heads)

    def head_test(self, node: Node, at: At) -> str:
        """Where it depends on switches, a table gives the gate for each character."""
        start = self.analysis.start(node)
        if not at.heads & start.heads & ~start.ungated_heads:
            return self.constants.head_test(at.head or "", start.heads)
        gates = self.constants.name(gates_by_character(start.gated_heads), "gates", start.gated_heads)
        return f"{gates}[{at.head}] & run.switch_bits"

    def guard(self, node: Node, at: At) -> At:
        if not self.can_rule_out(node, at):
            return at
        at = self.load_head(at)
        self.out.open(f"if {self.head_test(node, at)}")
        return self.past_guard(node, at)

    def past_guard(self, node: Node, at: At) -> At:
        start = self.analysis.start(node)
        if not start.heads or start.nullable:
            return at
        return at._replace(heads=at.heads & start.heads, gated_heads=start.gated_heads)

    def place_early(self, node: Node, at: At, mode: Mode) -> At:
        """Check the column once, if every way into `node` would check it alike."""
        start = self.analysis.start(node)
        if at.flag is not Flag.DOWN or at.placed or start.nullable or start.shifts or start.changes_rule:
            return at
        return self.check_column(at, mode)._replace(placed=True)

    @abstractmethod
    def check_column(self, at: At, mode: Mode) -> At:
        """Rule 2."""

    # The ways to run a node

    def emit(self, node: Node, at: At, scope: Scope) -> Emitted:
        if self.needs_fork(node, at):
            return self.fork(node, at, scope)
        return self.call(node, at, scope) if self.needs_call(node, scope) else self.inline(node, at, scope)

    def emit_to(self, node: Node, at: At, scope: Scope, exit: Exit) -> None:
        if self.needs_fork(node, at) or self.needs_call(node, scope):
            exit.take(*self.emit(node, at, scope))
        else:
            self.inline_to(node, at, scope, exit)

    @abstractmethod
    def inline_to(self, node: Node, at: At, scope: Scope, exit: Exit) -> None:
        """`inline`, and then the exit."""

    def needs_fork(self, node: Node, at: At) -> bool:
        return isinstance(at.flag, str) and not isinstance(node, nodes.Test | Hole)

    def needs_call(self, node: Node, scope: Scope) -> bool:
        crowded = (
            self.out.margin > _DEEPEST_MARGIN
            or scope.nesting > DEEPEST_NESTING
            or scope.loops > _MOST_LOOPS
            or scope.rules >= MOST_RULES_PER_CALL - 1
        )
        return self.analysis.is_function(node, scope.switched) or (crowded and bool(node.children))

    def emit_copy(self, node: Node, at: At, scope: Scope) -> Emitted:
        """For a node that is written more than once."""
        return (self.emit if self.analysis.is_light(node) or isinstance(at.flag, str) else self.call)(node, at, scope)

    def inline(self, node: Node, at: At, scope: Scope) -> Emitted:
        emitted: Emitted = getattr(self, node.step)(node, at, scope._replace(nesting=scope.nesting + 1))
        return emitted

    def call(self, node: Node, at: At, scope: Scope) -> Emitted:
        at = self.place_early(node, self.guard(node, at), scope.mode)
        flag = at.flag if isinstance(at.flag, Flag) else Flag.UP
        holdings = () if node.resumes is None else scope.holdings
        version = Version(node, flag, at.placed, at.pinned, scope.mode, scope.wanted, len(holdings))
        name = self.names.setdefault(version, f"parse_{len(self.names) + 1}")
        self.out.write(f"r = {name}({CONTEXT}, room - 1, {plus('depth', scope.rules)}, {_arguments(at, holdings)})")
        self.out.open("if r")
        value, after = self.landing(node, at)
        self.out.write(f"{value}, {', '.join(self.changing(node, at, after))} = r")
        return value, after

    @contextmanager
    def attempt(self, node: Node, at: At, failed: str | None = None) -> Iterator[At]:
        """For the code of a node that may be given up. Unless success leaves that code, `failed` tells them apart."""
        with self.out.branch():
            guarded = self.guard(node, at)
            with self.out.branch():
                yield guarded
            self.note_failure(self.analysis.attempt(node), at, failed)

    def note_failure(self, attempt: Attempt | None, at: At, failed: str | None = None) -> None:
        if attempt is None:
            return
        name = self.constants.name(attempt, "attempt")
        with self.out.branch():
            if failed:
                self.out.open(f"if {failed}")
            self.out.write(f"if {at.position} > run.marks.get({name}, -1): run.marks[{name}] = {at.position}")
            self.out.write(f"else: run.retry({name}, {at.position}, room)")

    def unless_kept(self, node: Node, at: At, scope: Scope, lines: list[str]) -> None:
        """Write `lines`, which put the result of a `bind` or `generate` into `r`."""
        with self.out.branch():
            self.out.open("if not run.least_room")
            self.out.write(*lines)
        with self.out.branch():
            self.out.open(f"elif (r := run.recall(key := ({self.key(node, at, scope)}, None))) is False")
            self.out.write(*lines, "run.keep(key, r)")

    def dispatch(self, part: str, at: At, scope: Scope) -> str:
        """A line that runs the node that the expression `part` gives. It is not known until the parse gets here."""
        entry = f"run.entries[{self.constants.name(scope.mode, 'mode')}][{at.flag_code}][{part}]"
        state = f"{at.position}, {at.end}, {at.trail}, {at.low}, {at.high}"
        return f"r = {entry}({part}, {CONTEXT}, room - 1, {plus('depth', scope.rules)}, {state})"

    def interpret(self, node: Node, at: At, scope: Scope) -> Emitted:
        self.hand_over_holdings(node, scope)
        self.out.write(f"r = run.resume({plus('depth', scope.rules)}, {self.key(node, at, scope)})")
        return self.unpack(node, at, "r")

    def hand_over_holdings(self, node: Node, scope: Scope) -> None:
        """Before the interpreter does something for `node`."""
        if node.resumes is not None:
            self.out.write(f"run.holdings = {spell(scope.holdings)}")

    def fork(self, node: Node, at: At, scope: Scope) -> Emitted:
        """Choose a version by a flag that is only known at run time."""
        _, after = landing = self.landing(node, at)
        self.out.write(f"{after.position} = -1")
        for header, flag in ((f"if {at.flag}", Flag.UP), ("else", Flag.DOWN)):
            with self.out.branch():
                self.out.open(header)
                self.land(node, at, landing, self.emit_copy(node, at._replace(flag=flag), scope), scope.wanted)
        self.out.open(f"if {after.position} >= 0")
        return landing if scope.wanted else ("None", after)


def _arguments(at: At, holdings: tuple[Holding, ...]) -> str:
    return ", ".join([at.arguments, *(name for holding in holdings for name in holding)])
