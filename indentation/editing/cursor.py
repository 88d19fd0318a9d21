"""Going over a parse again as far as a cursor, to see which terminals are tried there.

A mark stands at the cursor for "some token", so that lookaheads and tests of the line do not see an end of the input.
The first pass, which is compiled, leaves checkpoints, and this hops between them over the items that ended well.
"""

from array import array
from typing import NamedTuple, TypeAlias

from ..engine import nodes
from ..engine.interpreter import Steps
from ..engine.log import Key
from ..engine.nodes import Node
from ..engine.state import INITIAL_MODE, Mode, Result, State, state_of
from .language import Language, ending_quietly
from .openings import Opening, checked_last
from .walking import Walker

_MARK = "\0"
_STRIDE = 16


Entry: TypeAlias = tuple[Node, State, Mode]


class Want(NamedTuple):
    """A terminal that was tried at the cursor."""

    terminal: nodes.Token
    state: State
    mode: Mode
    fits: bool  # the layout lets it stand there
    lookahead: bool | None  # as in `Walker`
    check: Entry | None  # a `validate` or a `fail` that may refuse it at once
    label: str | None
    bracket: int | None  # where the innermost open one is


class Seen(NamedTuple):
    """A token before the cursor."""

    terminal: nodes.Token
    state: State
    end: int
    bracket: int | None


class _GoesOn(BaseException):
    """Ends a trial, past any handler of errors."""


class Cursor(Walker):
    def __init__(self, language: Language, head: str, switches: frozenset[str]) -> None:
        reading = language.read(head + _MARK, switches, _STRIDE)
        super().__init__(language, reading, len(head))
        self.language, self.first_log, self.openings = language, reading.log, language.openings(switches)
        self.is_hasty = True
        self.head, self.index = head, len(head)
        self.line_start_index = line_start_of(head, self.index)
        self.starts: list[Entry] = [(_then_end(language.root), reading.start, INITIAL_MODE)]
        self.wants: list[Want] = []
        self.assumed: str | None = None
        self.labels: list[str] = []
        self.brackets: list[int] = []
        self.checks: list[Entry] = []
        # The tokens from the last line before the cursor that has any, by where they start.
        self.recent_from = line_start_of(head, len(head.rstrip()))
        self.recent: dict[int, Seen] = {}

    def explore(self) -> list[Want]:
        self.wants = []
        self.run(self.starts)
        if not self.wants and self.is_hasty:  # an item that was hopped over may have tried to read on to here
            self.is_hasty = False
            self.forget(everything=True)
            self.run(self.starts)
        return self.wants

    def run(self, starts: list[Entry]) -> None:
        for entry in starts:
            self.forget()
            self.labels, self.brackets, self.checks = [], [], []
            with ending_quietly():
                self.evaluate(*entry)

    def takes(self, text: str, follower: str = " ", check: Entry | None = None) -> bool:
        """Whether the parse, or just one `check`, gets past `text`. A pattern may look on to the `follower`."""
        source = self.source
        extended = self.language.prepared.open(self.head + text + follower + _MARK)
        extended.trails = source.trails
        if source.skipper and not extended.skipper:
            extended.adopt(source.skipper)
        extended.columns = _with_column(extended.columns, self.index, source.columns[self.index], len(text) + 1)
        self.source, self.assumed = extended, text
        try:
            if check:
                self.run([(_then_end(check[0]), *check[1:])])
            else:
                self.run(self.starts)
        except _GoesOn:
            return True
        finally:
            self.source, self.assumed = source, None
        return False

    def move_to(self, column: int) -> None:
        """Take the cursor, which starts a line, to be in another column."""
        self.source.columns = _with_column(self.source.columns, self.index, column, 1)

    # At the cursor

    def is_hopeless(self, node: Node, state: State, mode: Mode) -> bool:
        if state.position != self.index or node not in self.first_characters:
            return False
        if self.assumed:
            return not self.first_characters[node] >> self.source.heads[self.index] & 1
        if self.lookahead is not None or (openings := self.openings.of(node)) is None:
            return False
        self.note(openings, state, mode)
        return True

    def note(self, openings: tuple[Opening, ...], state: State, mode: Mode) -> None:
        if not openings:
            return
        fits = self.place(openings[0].terminal, state, mode, self.index + 1) is not None
        outer_label, bracket = self.labels[-1] if self.labels else None, self.brackets[-1] if self.brackets else None
        last = checked_last(self.checks[-1][0]) if self.checks else ()
        for terminal, label, check in openings:
            entry = self.checks[-1] if terminal in last else (check, state, mode) if check else None
            self.wants.append(Want(terminal, state, mode, fits, self.lookahead, entry, label or outer_label, bracket))

    def token(self, node: nodes.Token, state: State, mode: Mode) -> Result:
        position = state.position
        if self.assumed:
            self.stop_if_past(state)
        elif position == self.index:
            self.note((Opening(node),), state, mode)
        result = super().token(node, state, mode)
        if result and position >= self.recent_from and self.lookahead is None and result[1].end > position:
            self.recent[position] = Seen(node, state, result[1].end, self.brackets[-1] if self.brackets else None)
        return result

    def match(self, node: nodes.Token, position: int) -> tuple[object, int] | None:
        """Only a lookahead takes the mark for text."""
        matched = super().match(node, position)
        mark = len(self.source.stream) - 1
        if matched is None or matched[1] <= mark or self.lookahead is not None:
            return matched
        if position >= self.index and self.assumed is not None:
            return None  # it is the assumed text itself that has to match, not running text
        if node.pattern:
            found = node.pattern.match(self.text, position, self.index)
            return (found[node.group], found.end()) if found else None
        result = node.parser(self.head, position)
        return (result.value, result.index) if result.status else None

    def end(self, node: nodes.End, state: State, mode: Mode) -> Result:
        self.stop_if_past(state)
        return None

    def line_start(self, node: nodes.LineStart, state: State, mode: Mode) -> Result:
        self.stop_if_past(state)
        return super().line_start(node, state, mode)

    def stop_if_past(self, state: State) -> None:
        if self.assumed and state.position >= self.index + len(self.assumed) and self.lookahead is not False:
            raise _GoesOn

    def label(self, node: nodes.Label, state: State, mode: Mode) -> Steps:
        if state.position != self.index:
            return (yield node.body, state, mode)
        self.labels.append(node.name)
        result = yield node.body, state, mode
        self.labels.pop()
        return result

    def enclosed(self, node: nodes.Sequence, state: State, mode: Mode) -> Steps:
        opening, *others = node.parts
        opened = yield opening, state, mode
        if opened is None:
            return None
        self.brackets.append(state.position)
        result = yield from super().sequence(nodes.Sequence(tuple(others), 0), opened[1], mode)
        self.brackets.pop()
        return result

    # The user's code runs on the cursor's line, where the first pass may have gone another way. Else the log answers.

    def computing(self, steps: Steps) -> Steps:
        outer, self.computes = self.computes, True
        result = yield from steps
        self.computes = outer
        return result

    def is_live(self, node: Node, state: State) -> bool:
        return self.computes or (state.position >= self.line_start_index and node.resumes is None)

    def validate(self, node: nodes.Validate, state: State, mode: Mode) -> Steps:
        if not self.is_live(node, state):
            result = yield node.body, state, mode
            return None if result and (node, state.position, result[1].position) in self.first_log.refusals else result
        self.checks.append((node, state, mode))
        result = yield from self.computing(super().validate(node, state, mode))
        self.checks.pop()
        return result

    def bind(self, node: nodes.Bind, state: State, mode: Mode) -> Steps:
        followed = None if self.is_live(node, state) else self.first_log.continuation(node, mode, state)
        if followed is None and node.resumes is not None and not self.computes:
            return None  # its value starts with one that was not computed
        steps = self.computing(super().bind(node, state, mode))
        return (yield from steps if followed is None else self.in_turn([node.body, *followed], state, mode))

    def generate(self, node: nodes.Generate, state: State, mode: Mode) -> Steps:
        followed = None if self.is_live(node, state) else self.first_log.continuation(node, mode, state)
        steps = self.computing(super().generate(node, state, mode))
        return (yield from steps if followed is None else self.in_turn([*followed], state, mode))

    def in_turn(self, parts: list[Node], state: State, mode: Mode) -> Steps:
        return super().sequence(nodes.Sequence(tuple(parts), None), state, mode)

    def repeat(self, node: nodes.Repeat, state: State, mode: Mode) -> Steps:
        if self.computes or not node.has_checkpoints or state.position >= self.line_start_index:
            return (yield from super().repeat(node, state, mode))
        has_item = False
        first = self.first_log.hops.get(state.position)
        if first and first[:2] == (node, mode) and state.low <= first[5] <= state.high and self.may_hop_to(first):
            has_item, state = True, state_of((*first[2:], None))
        while True:
            if has_item:
                state = self.hopped(node, state, mode)
            result = yield node.further if has_item else node.first, state, mode
            if result is None or (has_item and result[1] == state):
                return (None, state) if has_item or not node.least else None
            has_item, state = True, result[1]

    def hopped(self, node: nodes.Repeat, state: State, mode: Mode) -> State:
        here = key = self.first_log.key(node, mode, state)
        while (following := self.first_log.hops.get(key)) and self.may_hop_to(following):
            key = following
        return state if key is here else state_of((*key[2:], None))

    def may_hop_to(self, checkpoint: Key) -> bool:
        """An item that ends on the cursor's line is read again, as it may have looked for an `else` there."""
        return checkpoint[2] < self.line_start_index and (self.is_hasty or checkpoint in self.first_log.hops)


def _then_end(node: Node) -> Node:
    return nodes.Sequence((node, nodes.End()), None)


def _with_column(columns: "array[int]", index: int, column: int, count: int) -> "array[int]":
    moved = columns if columns.typecode == "I" or column + count < 255 else array("I", columns)
    moved[index : index + count] = array(moved.typecode, range(column, column + count))
    return moved


def line_start_of(text: str, index: int) -> int:
    return max(text.rfind("\n", 0, index), text.rfind("\r", 0, index)) + 1
