"""Python source for each kind of node. A method has the name of the interpreter's, and the same meaning."""

from ..engine import nodes
from ..engine.nodes import Node
from ..engine.patterns import ALL_HEADS
from ..formal.relations import EQ
from .functions import DEEPEST_NESTING, Emitted, Exit, Holding, Scope
from .terminals import TerminalWriter
from .writer import At, Flag, Hole, Value, plus, spell

_UNNEST_MARGIN = 30


class CodeGenerator(TerminalWriter):
    # Leaves that read no input

    def succeed(self, node: nodes.Succeed, at: At, scope: Scope) -> Emitted:
        return "None" if node.value is None else self.constants.name(node.value, "value"), at

    def held(self, node: nodes.Held, at: At, scope: Scope) -> Emitted:
        return scope.holdings[node.resumes or 0].value, at

    def fail(self, node: nodes.Fail, at: At, scope: Scope) -> Emitted:
        self.out.open("if False")
        return "None", at

    def switch(self, node: nodes.Switch | nodes.Choice, at: At, scope: Scope) -> Emitted:
        self.out.open(f"if {self.switch_test(node)}")
        return "None", at

    def switch_test(self, node: Node) -> str | None:
        """One condition for the node, if all it does is to test switches."""
        options = node.options if isinstance(node, nodes.Choice) else (node,)
        names = [option.name for option in options if isinstance(option, nodes.Switch)]
        if len(names) < len(options):
            return None
        return " or ".join(f"{self.constants.name(name, 'switch', name)} in run.switches" for name in names)

    def baseline(self, node: nodes.Baseline, at: At, scope: Scope) -> Emitted:
        return self.out.variable("v", at.low), at

    comments = TerminalWriter.interpret

    # PEG

    def sequence(self, node: nodes.Sequence, at: At, scope: Scope) -> Emitted:
        values, at = self.in_turn(node, len(node.parts), at, scope)
        return _picked(node, values, scope), at

    enclosed = sequence

    def in_turn(self, node: nodes.Sequence, count: int, at: At, scope: Scope) -> tuple[list[Value], At]:
        """The first `count` parts of a sequence."""
        values = []
        start, margin = len(self.out.lines), self.out.margin
        for index in range(count):
            value, at = self.emit(node.parts[index], at, _part_scope(node, index, scope))
            values.append(value)
            if self.out.margin > max(_UNNEST_MARGIN, margin + 1):
                start = self.out.unnest(start, margin)
        return values, at

    def fold(self, node: nodes.Fold, at: At, scope: Scope) -> Emitted:
        return self.emit(node.parts[1], *self.hold(node, at, scope))

    def hold(self, node: nodes.Fold, at: At, scope: Scope) -> tuple[At, Scope]:
        """Its first part. Gives the state and the scope for the second."""
        first = node.parts[0]
        value, after = self.emit(first, at, scope._replace(wanted=True))
        holding = Holding(self.out.variable("held", spell(value)), *_beginning(first, at, scope))
        return after, scope._replace(holdings=(*scope.holdings[: node.keeps], holding))

    def choice(self, node: nodes.Choice, at: At, scope: Scope) -> Emitted:
        if self.switch_test(node):
            return self.switch(node, at, scope)
        if factored := self.analysis.factored(node):
            return self.emit(factored, at, scope)
        _, after = landing = self.landing(node, at)

        def land(value: Value, end: At) -> None:
            self.land(node, at, landing, (value, end), scope.wanted)

        first, *others = self.analysis.options(node)
        if len(others) == 1 and isinstance(others[0], nodes.Succeed):  # `optional`: start from the default
            land(*self.emit(others[0], at, scope))
            with self.attempt(first, at, f"{after.position} == {at.position}") as guarded:
                land(*self.emit(first, guarded, scope))
        else:
            self.out.write(f"{after.position} = -1")
            self.options_to(node, at, scope, Exit(land, f"{after.position} < 0"))
            self.out.open(f"if {after.position} >= 0")
        return landing if scope.wanted else ("None", after)

    def options_to(self, node: nodes.Choice, at: At, scope: Scope, exit: Exit) -> None:
        options = self.analysis.options(node)
        if any(self.can_rule_out(option, at) for option in options):
            at = self.load_head(at)
        tested, chain = ALL_HEADS, 0  # options whose first characters differ share one if-elif chain
        for index, option in enumerate(options):
            heads = self.needed_heads(option)
            tests = [self.head_test(option, at)] if self.can_rule_out(option, at) else []
            continues_chain = bool(tests) and not heads & tested and chain < DEEPEST_NESTING
            if exit.untaken and index > (chain if continues_chain else 0):
                tests.insert(0, exit.untaken)
            with self.out.branch():
                if tests:
                    self.out.open(f"{'elif' if continues_chain else 'if'} {' and '.join(tests)}")
                with self.out.branch():
                    self.emit_to(option, self.past_guard(option, at), scope, exit)
                if any(heads & self.needed_heads(later) for later in options[index + 1 :]):
                    attempt = self.analysis.attempt(option)
                    # What `bind` or `generate` has read is not known, but the other options may show what it was.
                    self.note_failure(
                        self.analysis.attempt(node) if attempt and attempt.is_dynamic else attempt, at, exit.untaken
                    )
            if continues_chain:
                tested, chain = tested | heads, chain + 1
            else:
                tested, chain = heads if self.can_rule_out(option, at) else ALL_HEADS, 1

    def inline_to(self, node: Node, at: At, scope: Scope, exit: Exit) -> None:
        """Hand the exit down to a choice at the end of `node`, if there is one."""
        inner = scope._replace(nesting=scope.nesting + 1)
        match node:
            case nodes.Choice() if factored := self.analysis.factored(node):
                self.emit_to(factored, at, scope, exit)
            case nodes.Choice() if not self.switch_test(node):
                self.options_to(node, at, inner, exit)
            case nodes.Label():
                self.emit_to(node.body, at, inner, exit)
            case nodes.Rule():
                self.emit_to(node.body, at, inner._replace(rules=scope.rules + 1), exit)
            case nodes.Map():
                mapped = exit.through(lambda value, after: (self.apply(node, value, at, after, scope), after))
                self.emit_to(node.body, at, inner._replace(wanted=True), mapped)
            case nodes.Fold():
                self.emit_to(node.parts[1], *self.hold(node, at, inner), exit)
            case nodes.Sequence() if node.parts:
                last = len(node.parts) - 1
                values, before_last = self.in_turn(node, last, at, inner)
                whole = exit.through(lambda value, after: (_picked(node, [*values, value], scope), after))
                self.emit_to(node.parts[last], before_last, _part_scope(node, last, inner), whole)
            case _:
                exit.take(*self.inline(node, at, scope))

    def repeat(self, node: nodes.Repeat, at: At, scope: Scope) -> Emitted:
        out = self.out
        if node.most == 0:
            return out.variable("v", "[]"), at
        if node.least == node.most == 1:
            value, end = self.emit(node.first, self.guard(node.first, at), scope._replace(wanted=True))
            return out.variable("v", f"[{spell(value)}]"), end
        items, after = target = self.landing(node, at)
        if node.folds:
            items, scope = scope.holdings[0].value, scope._replace(wanted=True)
        self.land(node, at, target, ("[]", at), not node.folds)
        peeled = node.first is not node.further or at.flag is not Flag.DOWN
        emit = self.emit_copy if node.first is node.further and peeled else self.emit

        since, passed = (
            (out.variable("since", at.position), out.variable("passed", "None")) if node.has_checkpoints else ("", "")
        )

        def take(item: Node, start: At, scope: Scope) -> At:
            value, end = emit(item, start, scope)
            if node.most is None and item is node.further and self.analysis.start(item).nullable:
                no_token = f" and {end.end} <= {after.end}" if after.end else ""
                out.write(f"if {end.position} <= {after.position}{no_token}: raise Stuck")
            out.write(f"{items} = {spell(value)}" if node.folds else f"{items}.append({spell(value)})")
            self.land(node, at, target, (value, end), False)
            if since:
                with out.branch():
                    out.open(f"if {after.position} - {since} > run.stride")
                    out.write(f"run.log.hops[{passed} or {since}] = {passed} = {self.key(node, after, scope)}")
                    out.write(f"{since} = {after.position}")
            return end

        first = self.attempt(node.first, at, f"{after.position} == {at.position}") if peeled else out.branch()
        with first as guarded:
            lowered = guarded and take(node.first, guarded, scope).flag is Flag.DOWN
            out.open("while True" if node.most is None else f"while len({items}) < {node.most:d}")
            with self.attempt(node.further, after._replace(flag=Flag.DOWN) if lowered else after) as looping:
                take(node.further, looping, scope._replace(loops=scope.loops + 1))
                out.write("continue")
            out.write("break")
        if node.least:
            out.open(f"if {items}" if node.least == 1 else f"if len({items}) >= {node.least:d}")
        return items, after

    def peek(self, node: nodes.Peek, at: At, scope: Scope) -> Emitted:
        guarded = self.guard(node.body, at)
        self.note_failure(self.analysis.attempt(node.body), at)  # what it reads is given up in any case
        return self.emit(node.body, guarded, scope)[0], at

    def negate(self, node: nodes.Not, at: At, scope: Scope) -> Emitted:
        if test := self.switch_test(node.body):
            self.out.open(f"if not ({test})")
            return "None", at
        absent = self.out.variable("absent", "True")
        with self.attempt(node.body, at) as guarded:
            self.emit(node.body, guarded, scope._replace(wanted=False))
            self.out.write(f"{absent} = False")
        self.out.open(f"if {absent}")
        return "None", at

    def rule(self, node: nodes.Rule, at: At, scope: Scope) -> Emitted:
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
        return self.emit(node.body, at._replace(placed=False), scope._replace(mode=node.mode))

    def align(self, node: nodes.Align, at: At, scope: Scope) -> Emitted:
        inside = at._replace(flag=Flag.UP) if at.flag is Flag.DOWN else at
        start = self.analysis.start(node.body)
        if not start.keeps_flag and not start.shifts:
            # The first token is bound to set the baseline, so settle it now and run the body with one candidate.
            inside = self.check_column(inside, scope.mode)._replace(flag=Flag.CHECKED)
        value, after = self.emit(node.body, inside, scope)
        return value, after._replace(flag=Flag.DOWN) if at.flag is Flag.DOWN else after

    def flag_scope(self, node: nodes.FlagScope, at: At, scope: Scope) -> Emitted:
        value, after = self.emit(node.body, at._replace(flag=Flag.UP if node.aligned else Flag.DOWN), scope)
        return value, after._replace(flag=at.flag)

    # Values

    def map(self, node: nodes.Map, at: At, scope: Scope) -> Emitted:
        value, after = self.emit(node.body, at, scope._replace(wanted=True))
        return self.apply(node, value, at, after, scope), after

    def apply(self, node: nodes.Map, value: Value, at: At, after: At, scope: Scope) -> str:
        if not node.spread:
            arguments = [spell(value)]
        else:
            arguments = [f"*{value}"] if isinstance(value, str) else [spell(item) for item in value]
        if node.spanned:
            position, end = _beginning(node, at, scope)
            span = self.span(node.whole or node.body, at._replace(position=position, end=end), after)
            arguments.append(f"run.places.in_file({span})" if self.target.in_excerpt else span)
        callback = self.constants.name(node.function, "callback")
        return self.out.variable("v", f"{callback}({', '.join(arguments)})")

    def span(self, node: Node, at: At, after: At) -> str:
        start = self.analysis.start(node)
        if start.rewinds or (start.nullable and self.target.overruns):
            return f"run.span({self.constants.name(node, 'node')}, {at.position}, {at.end}, {after.end})"
        end = f"{after.end} if {after.end} > {at.position} else {at.position}" if start.nullable else after.end
        # Filled in here, which takes half the time of a call to its `__init__`.
        span = self.out.variable("span", "new(Span)")
        self.out.write(f"{span}._places, {span}.start, {span}.end = run.places, {at.position}, {end}")
        return span

    def validate(self, node: nodes.Validate, at: At, scope: Scope) -> Emitted:
        out, name = self.out, self.constants.name
        found, after = self.emit(node.body, at, scope._replace(wanted=True))
        value = out.variable("v", spell(found))
        verdict = out.variable("verdict", f"{name(node.function, 'callback')}({value})")
        before_and_after = f"state_of(({at.fields}, None)), state_of(({after.fields}, None))"
        with out.branch():
            out.open(f"if {verdict} is not None")
            self.hand_over_holdings(node, scope)
            out.write(f"run.refuse({name(node, 'node')}, {before_and_after}, {verdict})")
        out.open("else")
        return value, after

    def label(self, node: nodes.Label, at: At, scope: Scope) -> Emitted:
        return self.emit(node.body, at, scope)

    blamed = label

    def memo(self, node: nodes.Memo, at: At, scope: Scope) -> Emitted:
        out = self.out
        at = self.guard(node, at)
        key = out.variable("key", self.key(node, at, scope))
        result = out.variable("known", f"run.remembered.get({key}, False)")
        with out.branch():
            out.open(f"if {result} is False")
            out.write(f"{result} = None")
            with out.branch():
                value, after = self.emit(node.body, at, scope._replace(wanted=True))
                out.write(f"{result} = {spell(value)}, state_of(({after.fields}, None))")
            out.write(f"run.remembered[{key}] = {result}")
        return self.unpack(node, at, result, "{value}, ({state}, _)")

    # Parts that are not known until the parse gets there

    def bind(self, node: nodes.Bind, at: At, scope: Scope) -> Emitted:
        value, after = self.emit(node.body, at, scope._replace(wanted=True))
        lines = [
            f"part = node_of({self.constants.name(node.function, 'callback')}({spell(value)}))",
            f"run.log.follows.append(({self.key(node, at, scope)}, without_callback(part)))",
            self.dispatch("part", after, scope._replace(rules=scope.rules + 1)),
        ]
        self.unless_kept(node, at, scope, lines)
        return self.unpack(node, after, "r")

    def generate(self, node: nodes.Generate, at: At, scope: Scope) -> Emitted:
        depth, key = plus("depth", scope.rules + 1), self.key(node, at, scope)
        self.unless_kept(node, at, scope, [f"r = run.drive(text, heads, columns, room - 2, {depth}, {key})"])
        return self.unpack(node, at, "r")

    def hole(self, node: Hole, at: At, scope: Scope) -> Emitted:
        self.out.write(self.dispatch(node.code, at, scope))
        return self.unpack(node, at, "r")


def _beginning(node: Node, at: At, scope: Scope) -> tuple[str, str]:
    return (at.position, at.end or at.position) if node.resumes is None else scope.holdings[node.resumes][1:]


def _part_scope(node: nodes.Sequence, index: int, scope: Scope) -> Scope:
    return scope._replace(wanted=scope.wanted and node.pick in (None, index))


def _picked(node: nodes.Sequence, values: list[Value], scope: Scope) -> Value:
    if not scope.wanted:
        return "None"
    return tuple(values) if node.pick is None else values[node.pick]
