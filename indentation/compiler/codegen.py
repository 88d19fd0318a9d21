"""Python source for a tree of combinators.

As in the paper's elimination, a node gets one version for each alignment flag and token mode under which
it is reached, so that neither is carried at run time. What cannot be compiled goes to the interpreter.
"""

from typing import NamedTuple

from ..engine import nodes
from ..engine.nodes import Node
from ..engine.patterns import ALL_HEADS, shape
from ..engine.state import Mode
from ..formal.relations import EQ
from .analysis import Analysis
from .token_code import check_column, is_one_character, match_text
from .writer import At, Constants, Flag, Value, Writer, plus, spell

# Python refuses more than 100 levels of indentation or 20 nested loops.
_UNNEST_MARGIN = 30
_DEEPEST_MARGIN = 60
_DEEPEST_NESTING = 30
_MOST_LOOPS = 12


class Scope(NamedTuple):
    """What is known of a node's surroundings in the function being written."""

    mode: Mode
    wanted: bool  # its value is used
    rules: int = 0
    loops: int = 0
    nesting: int = 0


class Version(NamedTuple):
    node: Node
    flag: Flag
    pinned: bool
    mode: Mode
    wanted: bool


Emitted = tuple[Value, At]


class CodeGenerator:
    def __init__(self, analysis: Analysis, record_ends: bool) -> None:
        self.analysis = analysis
        self.record_ends = record_ends
        self.context = "run, text, heads, columns" + ", ends" * record_ends
        self.constants = Constants()
        self.names: dict[Version, str] = {}
        self.pending: list[Version] = []
        self.out = Writer()
        self.most_rules = 1  # that one function can open
        self.reads_text = False

    def module(self, root: Node, aligned: bool, mode: Mode) -> str:
        """Defines `start`, which gives what the interpreter would."""
        at = At("p", "low", "high", Flag.UP if aligned else Flag.DOWN)
        value, after = self.emit(root, at, Scope(mode, True))
        self.out.write(f"return {spell(value)}, {after.state_code}")
        header = "def start(run, text, heads, columns, ends, room, depth, p, low, high):"
        functions = ["\n".join([header, *self.out.lines])]
        functions += [self.function(version) for version in self.pending]
        return "\n\n\n".join(functions) + "\n"

    def function(self, version: Version) -> str:
        node, flag, pinned, mode, wanted = version
        at = At("p", "low", "low" if pinned else "high", flag)
        at = at._replace(heads=self.needed_heads(node, at) or ALL_HEADS)  # every caller has tested for these
        scope = Scope(mode, wanted)
        self.out = Writer()
        with self.out.branch():
            self.out.open("if room < 0")
            with self.out.branch():
                self.give_back(node, at, *self.interpret(node, at, scope))
            self.out.write("return None")
        self.give_back(node, at, *self.inline(node, at, scope))
        header = f"def {self.names[version]}({self.context}, room, depth, {_arguments(at)}):"
        return "\n".join([header, *self.out.lines])

    def give_back(self, node: Node, at: At, value: Value, after: At) -> None:
        self.out.write(f"return {spell(value)}, {', '.join(self.changing(node, at, after))}")

    # Where the state goes

    def keeps_flag(self, node: Node, at: At) -> bool:
        """Whether the flag may still be up after `node`."""
        return at.flag is not Flag.DOWN and self.analysis.start(node).keeps_flag

    def changing(self, node: Node, at: At, after: At) -> list[str]:
        """The fields of `after` that running `node` from `at` may have changed."""
        bounds = [] if at.pinned else [after.low, after.high]
        return [after.position, *bounds, *[after.flag_code] * self.keeps_flag(node, at)]

    def landing(self, node: Node, at: At) -> tuple[str, At]:
        """Fresh variables for the value and state after `node`, where several paths meet."""
        variable = self.out.variable
        low, high = (at.low, at.high) if at.pinned else (variable("low"), variable("high"))
        return variable("v"), At(variable("p"), low, high, variable("flag") if self.keeps_flag(node, at) else Flag.DOWN)

    def land(self, node: Node, at: At, target: tuple[str, At], emitted: Emitted, wanted: bool) -> None:
        if wanted:
            self.out.write(f"{target[0]} = {spell(emitted[0])}")
        for name, value in zip(self.changing(node, at, target[1]), self.changing(node, at, emitted[1]), strict=True):
            if name != value:
                self.out.write(f"{name} = {value}")

    def unpack(self, node: Node, at: At, result: str) -> Emitted:
        """Go on from a result in the interpreter's form."""
        value, after = self.landing(node, at)
        bounds = "_, _" if at.pinned else f"{after.low}, {after.high}"
        self.out.open(f"if {result}")
        self.out.write(
            f"{value}, ({after.position}, {bounds}, {after.flag if isinstance(after.flag, str) else '_'}, _) = {result}"
        )
        return value, after

    def load_head(self, at: At) -> At:
        self.reads_text = True
        return at if at.head else at._replace(head=self.out.variable("head", f"heads[{at.position}]"))

    def needed_heads(self, node: Node, at: At) -> int | None:
        """The characters that `node` must start with, if testing for them could rule it out."""
        start = self.analysis.start(node)
        return start.heads if start.heads and not start.nullable and at.heads & ~start.heads else None

    def guard(self, node: Node, at: At) -> At:
        if heads := self.needed_heads(node, at):
            at = self.load_head(at)
            self.out.open(f"if {self.constants.head_test(at.head or '', heads)}")
            return at._replace(heads=at.heads & heads)
        return at

    # Three ways to run a node

    def emit(self, node: Node, at: At, scope: Scope) -> Emitted:
        if isinstance(at.flag, str) and not isinstance(node, nodes.Succeed):
            return self.fork(node, at, scope)
        crowded = self.out.margin > _DEEPEST_MARGIN or scope.nesting > _DEEPEST_NESTING or scope.loops > _MOST_LOOPS
        if node in self.analysis.functions or (crowded and node.children):
            return self.call(node, at, scope)
        return self.inline(node, at, scope)

    def emit_copy(self, node: Node, at: At, scope: Scope) -> Emitted:
        """For a node that is written more than once."""
        return (self.emit if self.analysis.is_light(node) or isinstance(at.flag, str) else self.call)(node, at, scope)

    def inline(self, node: Node, at: At, scope: Scope) -> Emitted:
        emitted: Emitted = getattr(self, node.step)(node, at, scope._replace(nesting=scope.nesting + 1))
        return emitted

    def call(self, node: Node, at: At, scope: Scope) -> Emitted:
        at = self.guard(node, at)
        version = Version(node, at.flag if isinstance(at.flag, Flag) else Flag.UP, at.pinned, scope.mode, scope.wanted)
        if version not in self.names:
            self.names[version] = f"parse_{len(self.names) + 1}"
            self.pending.append(version)
        arguments = f"{self.context}, room - 1, {plus('depth', scope.rules)}, {_arguments(at)}"
        self.out.write(f"r = {self.names[version]}({arguments})")
        self.out.open("if r")
        value, after = self.landing(node, at)
        self.out.write(f"{value}, {', '.join(self.changing(node, at, after))} = r")
        return value, after

    def interpret(self, node: Node, at: At, scope: Scope) -> Emitted:
        arguments = f"{self.constants.name(node, 'node')}, {at.state_code}, {self.constants.name(scope.mode, 'mode')}"
        if node.children or isinstance(node, nodes.Generate):
            self.out.write(f"r = run.resume({arguments}, room, {plus('depth', scope.rules)})")
        else:
            self.out.write(f"r = run.{node.step}({arguments})")
        return self.unpack(node, at, "r")

    bind = generate = skip = interpret

    def fork(self, node: Node, at: At, scope: Scope) -> Emitted:
        """Choose a version by a flag that is only known at run time."""
        target = self.landing(node, at)
        self.out.write(f"{target[1].position} = -1")
        for header, flag in ((f"if {at.flag}", Flag.UP), ("else", Flag.DOWN)):
            with self.out.branch():
                self.out.open(header)
                self.land(node, at, target, self.emit_copy(node, at._replace(flag=flag), scope), scope.wanted)
        self.out.open(f"if {target[1].position} >= 0")
        return target if scope.wanted else ("None", target[1])

    # Leaves

    def token(self, node: nodes.Token, at: At, scope: Scope) -> Emitted:
        if node.pattern is None or shape(node.pattern).nullable:
            return self.interpret(node, at, scope)
        self.reads_text = True
        if is_one_character(node.pattern):
            at = self.guard(node, at)
        at = check_column(self.out, at, scope.mode)
        value, position = match_text(self.out, self.constants, node, node.pattern, at.position, self.record_ends)
        return value, At(position, at.low, at.high, Flag.DOWN)

    def succeed(self, node: nodes.Succeed, at: At, scope: Scope) -> Emitted:
        return "None" if node.value is None else self.constants.name(node.value, "value"), at

    def fail(self, node: nodes.Fail, at: At, scope: Scope) -> Emitted:
        self.out.open("if False")
        return "None", at

    def end(self, node: nodes.End, at: At, scope: Scope) -> Emitted:
        self.out.open(f"if {at.position} >= len(text)")
        return "None", at

    def line_start(self, node: nodes.LineStart, at: At, scope: Scope) -> Emitted:
        self.out.open(f"if run.source.starts_line({at.position})")
        return "None", at

    # PEG

    def sequence(self, node: nodes.Sequence, at: At, scope: Scope) -> Emitted:
        values = []
        start, margin = len(self.out.lines), self.out.margin
        for index, part in enumerate(node.parts):
            wanted = scope.wanted and node.pick in (None, index)
            value, at = self.emit(part, at, scope._replace(wanted=wanted))
            values.append(value)
            if self.out.margin > max(_UNNEST_MARGIN, margin + 1):
                start = self.out.unnest(start, margin)
        if not scope.wanted:
            return "None", at
        return tuple(values) if node.pick is None else values[node.pick], at

    enclosed = sequence

    def choice(self, node: nodes.Choice, at: At, scope: Scope) -> Emitted:
        options = [(option, self.needed_heads(option, at)) for option in node.options]
        if any(heads for _, heads in options):
            at = self.load_head(at)
        target = self.landing(node, at)
        position = target[1].position
        has_default = len(options) == 2 and isinstance(options[1][0], nodes.Succeed)
        if has_default:
            self.land(node, at, target, self.emit(options.pop()[0], at, scope), scope.wanted)
        else:
            self.out.write(f"{position} = -1")
        tested, chain = ALL_HEADS, 0  # options whose first characters differ share one if-elif chain
        for index, (option, heads) in enumerate(options):
            with self.out.branch():
                tests = [self.constants.head_test(at.head or "", heads)] if heads else []
                if heads and not heads & tested and chain < _DEEPEST_NESTING:
                    self.out.open(f"elif {position} < 0 and {tests[0]}" if index > chain else f"elif {tests[0]}")
                    tested, chain = tested | heads, chain + 1
                else:
                    if tests := [f"{position} < 0"] * (index > 0) + tests:
                        self.out.open("if " + " and ".join(tests))
                    tested, chain = heads or ALL_HEADS, 1
                known = at._replace(heads=at.heads & (heads or ALL_HEADS))
                self.land(node, at, target, self.emit(option, known, scope), scope.wanted)
        if not has_default:
            self.out.open(f"if {position} >= 0")
        return target if scope.wanted else ("None", target[1])

    def repeat(self, node: nodes.Repeat, at: At, scope: Scope) -> Emitted:
        out = self.out
        if node.most == 0:
            return out.variable("v", "[]"), at
        items, after = target = self.landing(node, at)
        self.land(node, at, target, ("[]", at), True)
        peeled = node.first is not node.further or at.flag is not Flag.DOWN
        emit = self.emit_copy if node.first is node.further and peeled else self.emit

        def take(item: Node, start: At, scope: Scope) -> At:
            value, end = emit(item, self.guard(item, start), scope)
            if node.most is None and item is node.further and self.analysis.start(item).nullable:
                out.write(f"if {end.position} == {after.position}: raise Stuck")
            out.write(f"{items}.append({spell(value)})")
            self.land(node, at, target, (value, end), False)
            return end

        with out.branch():
            lowered = peeled and take(node.first, at, scope).flag is Flag.DOWN
            out.open("while True" if node.most is None else f"while len({items}) < {node.most:d}")
            with out.branch():
                looping = after._replace(flag=Flag.DOWN) if lowered else after
                take(node.further, looping, scope._replace(loops=scope.loops + 1))
                out.write("continue")
            out.write("break")
        if node.least:
            out.open(f"if {items}" if node.least == 1 else f"if len({items}) >= {node.least:d}")
        return target

    def peek(self, node: nodes.Peek, at: At, scope: Scope) -> Emitted:
        return self.emit(node.body, self.guard(node.body, at), scope)[0], at

    def negate(self, node: nodes.Not, at: At, scope: Scope) -> Emitted:
        absent = self.out.variable("absent", "True")
        with self.out.branch():
            self.emit(node.body, self.guard(node.body, at), scope._replace(wanted=False))
            self.out.write(f"{absent} = False")
        self.out.open(f"if {absent}")
        return "None", at

    def rule(self, node: nodes.Rule, at: At, scope: Scope) -> Emitted:
        self.most_rules = max(self.most_rules, scope.rules + 1)
        return self.emit(node.body, at, scope._replace(rules=scope.rules + 1))

    # Layout

    def indent(self, node: nodes.Indent, at: At, scope: Scope) -> Emitted:
        relation, variable = node.relation, self.out.variable
        if relation == EQ:
            return self.emit(node.body, at, scope)
        if relation.kind != "offset":
            low, high = f"{relation.low:d}", "inf" if relation.high is None else f"{relation.high:d}"
        else:
            low = variable("low", plus(at.low, relation.low))
            if relation.high is None:
                high = "inf"
            else:
                exact = at.pinned and relation.low == relation.high
                high = low if exact else variable("high", plus(at.high, relation.high))
        value, inner = self.emit(node.body, at._replace(low=low, high=high), scope)
        low, high = at.low, at.high
        if relation.kind == "offset" and not at.pinned:
            high = variable("high", f"min({high}, {plus(inner.high, -relation.low)})")
            if relation.high is not None:
                low = variable("low", f"max({low}, {plus(inner.low, -relation.high)})")
        return value, inner._replace(low=low, high=high)

    def position(self, node: nodes.Position, at: At, scope: Scope) -> Emitted:
        return self.emit(node.body, at, scope._replace(mode=node.mode))

    def align(self, node: nodes.Align, at: At, scope: Scope) -> Emitted:
        inside = at._replace(flag=Flag.UP) if at.flag is Flag.DOWN else at
        start = self.analysis.start(node.body)
        if not start.keeps_flag and not start.shifts:
            # The first token is bound to set the baseline, so settle it now and run the body with one candidate.
            inside = check_column(self.out, inside, scope.mode)._replace(flag=Flag.CHECKED)
        value, after = self.emit(node.body, inside, scope)
        return value, after._replace(flag=Flag.DOWN) if at.flag is Flag.DOWN else after

    def flag_scope(self, node: nodes.FlagScope, at: At, scope: Scope) -> Emitted:
        value, after = self.emit(node.body, at._replace(flag=Flag.UP if node.aligned else Flag.DOWN), scope)
        return value, after._replace(flag=at.flag)

    # Values

    def map(self, node: nodes.Map, at: At, scope: Scope) -> Emitted:
        value, after = self.emit(node.body, at, scope._replace(wanted=True))
        if not node.spread:
            arguments = [spell(value)]
        else:
            arguments = [f"*{value}"] if isinstance(value, str) else [spell(item) for item in value]
        if node.spanned:
            end = f"ends[{after.position}]"
            if self.analysis.start(node.body).nullable:
                end += f" if {after.position} > {at.position} else {at.position}"
            arguments.append(f"Span(run.source.places, {at.position}, {end})")
        return self.out.variable(
            "v", f"{self.constants.name(node.function, 'callback')}({', '.join(arguments)})"
        ), after

    def label(self, node: nodes.Label, at: At, scope: Scope) -> Emitted:
        return self.emit(node.body, at, scope)

    blamed = label

    def memo(self, node: nodes.Memo, at: At, scope: Scope) -> Emitted:
        out, name = self.out, self.constants.name
        at = self.guard(node, at)
        key = out.variable("key", f"{name(node, 'node')}, {name(scope.mode, 'mode')}, {at.state_code}")
        result = out.variable("known", f"run.remembered.get({key}, False)")
        with out.branch():
            out.open(f"if {result} is False")
            out.write(f"{result} = None")
            with out.branch():
                value, after = self.emit(node.body, at, scope._replace(wanted=True))
                out.write(f"{result} = {spell(value)}, {after.state_code}")
            out.write(f"run.remembered[{key}] = {result}")
        return self.unpack(node, at, result)


def _arguments(at: At) -> str:
    return f"{at.position}, {at.low}" if at.pinned else f"{at.position}, {at.low}, {at.high}"
