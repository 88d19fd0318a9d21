"""Generated code for what moves through the input: a token's text, its column, and spacing."""

import re
from functools import reduce
from operator import or_

from ..engine import nodes
from ..engine.patterns import OTHER, embed, heads_of, shape
from ..engine.skipping import Skipper
from ..engine.state import Mode
from .functions import Emitted, FunctionWriter, Scope
from .parsy_trees import matcher
from .writer import At, Flag, plus

_SPACE, _LINE_FEED, _CARRIAGE_RETURN = map(ord, " \n\r")


class TerminalWriter(FunctionWriter):
    def token(self, node: nodes.Token, at: At, scope: Scope) -> Emitted:
        if node.test:
            return self.tested_item(node, at, scope.mode)
        if node.pattern is None or not self.target.on_text:
            at = self.guard(node, at)
            return self.unless_empty(node, at, scope, *self.call_parsy(node, at))
        if shape(node.pattern).nullable:
            self.require_input(at)
            match = self.match(node.pattern, at)
            return self.unless_empty(
                node, at, scope, self.group(node, match, 0), self.out.variable("stop", f"{match}.end()")
            )
        if _is_one_character(node.pattern):
            at = self.guard(node, at)
        return self.pattern_token(node, node.pattern, self.check_column(at, scope.mode))

    def pattern_token(self, node: nodes.Token, pattern: re.Pattern[str], at: At) -> Emitted:
        literal = shape(pattern).literal
        value = self.constants.name(literal, "literal", literal) if literal and node.group == 0 else None
        if value and _is_one_character(pattern):
            return value, self.advance(node, at, plus(at.position, 1))
        fused = _fuse(pattern, node.space) if node.space else None
        match, whole = self.match(fused or pattern, at), 1 if fused else 0
        end = plus(at.position, len(literal)) if literal else f"{match}.end({whole})"
        return value or self.group(node, match, whole), self.advance(node, at, end, fused and f"{match}.end()")

    def match(self, pattern: re.Pattern[str], at: At) -> str:
        match = self.out.variable("m", f"{self.constants.name(pattern.match, 'match', pattern)}(text, {at.position})")
        self.out.open(f"if {match}")
        return match

    def require_input(self, at: At) -> None:
        """Not even an empty match is possible past the end: see `TextSource.may_rewind`."""
        if self.target.overruns:
            self.out.open(f"if {at.position} <= len(text)")

    def group(self, node: nodes.Token, match: str, whole: int) -> str:
        return f"{match}[{self.constants.name(node.group, 'group') if node.group else whole}]"

    def tested_item(self, node: nodes.Token, at: At, mode: Mode) -> Emitted:
        name = self.constants.name
        self.out.open(f"if {at.position} < len(text)")
        item = self.out.variable("item", f"text[{at.position}]")
        tests = []
        for attribute, wanted in node.fields:
            comparison = "in" if isinstance(wanted, frozenset) else "=="
            tests.append(f"getattr({item}, {name(attribute, 'field')}, None) {comparison} {name(wanted, 'value')}")
        self.out.open("if " + (" and ".join(tests) or f"{name(node.test, 'callback')}({item})"))
        return item, self.advance(node, self.check_column(at, mode), plus(at.position, 1))

    def call_parsy(self, node: nodes.Token, at: At) -> tuple[str, str]:
        """Gives expressions for the value and the end."""
        self.require_input(at)
        logged = f"run.log.matches[{self.constants.name(node, 'node')}, {at.position}]"
        if self.target.on_text and (match := matcher(node.parser)):
            self.out.write(f"r = {self.constants.name(match, 'leaf', id(node.parser))}(text, {at.position})")
            self.out.open("if r")
            value, end = self.out.variable("v"), self.out.variable("stop")
            self.out.write(f"{value}, {end} = r")
            self.out.write(f"{logged} = {end}")
            return value, end
        found = self.out.variable("found", f"{self.constants.name(node.parser, 'leaf')}(text, {at.position})")
        outcome = f"{found}.index if {found}.status else ({found}.furthest, {found}.expected)"
        self.out.write(f"{logged} = {outcome}")
        self.out.open(f"if {found}.status")
        return f"{found}.value", self.out.variable("stop", f"{found}.index")

    def unless_empty(self, node: nodes.Token, at: At, scope: Scope, value: str, end: str) -> Emitted:
        """The rest of a token whose match may be empty, in which case it changes nothing."""
        _, after = landing = self.landing(node, at)
        self.out.write(f"{after.position} = -1")
        with self.out.branch():
            self.out.open(f"if {end} == {at.position}")
            self.land(node, at, landing, (value, at), wanted=False)
        with self.out.branch():
            self.out.open("else")
            moved = self.advance(node, self.check_column(at, scope.mode), end)
            self.land(node, at, landing, (value, moved), wanted=False)
        self.out.open(f"if {after.position} >= 0")
        return value, after

    def check_column(self, at: At, mode: Mode) -> At:
        """Rule 2, specialised by the flag and the token mode."""
        out, relation = self.out, mode.relation
        if at.flag is Flag.CHECKED or (at.flag is Flag.DOWN and (at.placed or relation.kind == "any")):
            return at
        found = f"columns[{at.position}]"
        if at.trail:
            found = f"(run.source.column({at.position}, {at.trail}) if {at.trail} else {found})"
        if at.flag is Flag.UP:
            return self.check_alignment(at, found)
        exempt = f" or {self.continues_line(at)}" if mode.by_line else ""
        if relation.kind == "column":
            out.open(f"if {found} == {relation.low:d}{exempt}" if relation.low or not exempt else f"if {exempt[4:]}")
            return at
        if at.pinned:
            if relation.high is None:
                out.open(f"if {found} > {plus(at.low, relation.low - 1)}{exempt}")
            else:
                out.open(f"if {relation.low:d} <= {found} - {at.low} <= {relation.high:d}{exempt}")
            return at
        column, low = out.variable("c", found), at.low
        most = plus(column, -relation.low)
        high = out.variable("high", f"{at.high} if {plus(column, 1 - relation.low)} > {at.high}{exempt} else {most}")
        if relation.high is not None:
            least = plus(column, -relation.high)
            low = out.variable("low", f"{low} if {least} <= {low}{exempt} else {least}")
        out.open(f"if {low} <= {high}")
        return at._replace(low=low, high=high)

    def check_alignment(self, at: At, found: str) -> At:
        untabbed = f" and {at.position} not in run.source.after_tab" if self.target.refuses_tabs else ""
        if at.pinned:
            self.out.open(f"if {found} == {at.low}{untabbed}")
            return at
        column = self.out.variable("c", found)
        self.out.open(f"if {at.low} <= {column} <= {at.high}{untabbed}")
        return at._replace(low=column, high=column)

    def continues_line(self, at: At) -> str:
        """The test that a token here starts no line. Most follow another after one blank or none, which is quick."""
        asked = f"not run.source.starts_line({at.position}, {at.end}, {at.trail or 0})"
        if not self.target.on_text:
            return asked
        near = (
            f"{at.position} - {at.end} < 2 and heads[{at.end}] > {_CARRIAGE_RETURN} and heads[{at.end} - 1] > {_SPACE}"
        )
        if not at.trail:  # most others follow a token that ends its line
            asked = f"(heads[{at.end}] != {_LINE_FEED} or {at.position} == {at.end}) and {asked}"
        return f"{near} or {asked}"

    def advance(self, node: nodes.Token, at: At, end: str, past_blanks: str | None = None) -> At:
        """The state after a token that ends at `end`. `past_blanks` is given if its match took white space too."""
        if at.end:
            end = self.out.variable("end", end)
        trail = at.trail
        if node.multiline:
            trail = self.out.variable("trail", f"run.source.join_last_line({at.position}, {end}, {trail})")
        position = self.out.variable("p", past_blanks or end)
        trail = self.skip_spacing(node.space, position, trail, past_blanks is not None)
        return At(position, at.end and end, trail, at.low, at.high, Flag.DOWN)

    def skip(self, node: nodes.Skip, at: At, scope: Scope) -> Emitted:
        if not node.rewinds:  # once for each document
            return self.interpret(node, at, scope)
        trail = at.trail and self.out.variable(
            "trail", f"{at.trail} and run.source.trails.rewound({at.trail}, {at.end})"
        )
        position = self.out.variable("p", at.end)
        trail = self.skip_spacing(node.space, position, trail, past_blanks=False)
        return "None", At(position, at.end, trail, at.low, at.high, at.flag)

    def skip_spacing(self, space: Skipper | None, position: str, trail: str | None, past_blanks: bool) -> str | None:
        """Move the variable `position` on. Gives the trail."""
        if space:
            trail = self.skip_blanks_and_comments(space, position, trail, past_blanks)
        if self.target.gaps:
            trail = trail and self.out.variable("trail", trail)
            crossed = f"run.source.cross({position}, {trail or 0})"
            self.out.write(f"if {position} in run.gaps: {position}, {trail or '_'} = {crossed}")
        if space and space.spacing.block_comment and not self.target.overruns:
            self.out.open(f"if {position} >= 0")
        return trail

    def skip_blanks_and_comments(
        self, space: Skipper, position: str, trail: str | None, past_blanks: bool
    ) -> str | None:
        out, name = self.out, self.constants.name
        special = list(space.openers.values())
        if not past_blanks and (heads := shape(space.plain).heads):
            self.skip_plain(space, position, heads)
        comment = [space.plain_opener] if past_blanks and space.plain_opener else []
        if special and trail:
            trail = out.variable("trail", trail)
        with out.branch():
            if comment:
                self.if_one_starts(comment + special, position)
                out.write(f"{position} = {self.past_plain(space, position)}")
            if special:
                self.if_one_starts(special, position)
                skipped = f"run.source.skip({name(space, 'spacing')}, {position}, {trail or 0})"
                out.write(f"{position}, {trail or '_'} = {skipped}")
        return trail

    def past_plain(self, space: Skipper, position: str) -> str:
        return f"{self.constants.name(space.plain.match, 'match', space.plain)}(text, {position}).end()"

    def skip_plain(self, space: Skipper, position: str, heads: int) -> None:
        skipped = self.past_plain(space, position)
        with self.out.branch():
            self.out.open(f"if {self.constants.head_test(f'heads[{position}]', heads)}")
            if " " in space.spacing.whitespace:  # a single blank is by far the commonest spacing, and needs no match
                more = self.constants.head_test(f"heads[{position} + 1]", heads)
                skipped = f"{position} + 1 if heads[{position}] == {_SPACE} and not {more} else {skipped}"
            self.out.write(f"{position} = {skipped}")

    def if_one_starts(self, patterns: list[re.Pattern[str]], position: str) -> None:
        shapes = [shape(pattern) for pattern in patterns]
        if not any(found.nullable for found in shapes):
            heads = reduce(or_, (found.heads for found in shapes))
            self.out.open(f"if {self.constants.head_test(f'heads[{position}]', heads)}")

    def join_line(self, node: nodes.JoinLine, at: At, scope: Scope) -> Emitted:
        trail = self.out.variable("trail", f"run.source.join_next_line({at.position}, {at.end}, {at.trail})")
        return "None", at._replace(trail=trail, placed=False)

    def line_start(self, node: nodes.LineStart, at: At, scope: Scope) -> Emitted:
        self.out.open(f"if {at.position} >= len(text) or not ({self.continues_line(at)})")
        return "None", at

    def end(self, node: nodes.End, at: At, scope: Scope) -> Emitted:
        self.out.open(f"if {at.position} == len(text)")
        return "None", at


def _is_one_character(pattern: re.Pattern[str]) -> bool:
    """Whether a test of the next character is the whole match."""
    _, _, literal, exact = shape(pattern)
    return exact and len(literal or "") == 1 and heads_of(literal or "") not in (1, 1 << OTHER)


def _fuse(pattern: re.Pattern[str], space: Skipper) -> re.Pattern[str] | None:
    """One pattern for the token, as group 1, and the white space after it. None if that would renumber groups."""
    if pattern.groups or not space.blank:
        return None
    try:
        return re.compile(f"({embed(pattern)}){space.blank}")
    except re.error:  # global flags in a place where `embed` does not look
        return None
