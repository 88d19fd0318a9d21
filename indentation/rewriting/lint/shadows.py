"""Parts that can never match, because something before them succeeds wherever they would."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from ...engine import nodes
from ...engine.nodes import Node
from ...formal.recursion import reachable
from ..edges import Verdicts, is_constant, right_edge
from ..sameness import is_same
from .showing import Fault, show
from .tokens import fixed_text, is_name, matches_wherever

_Steps: TypeAlias = tuple[Node, ...]

_MOST_STEPS = 400  # for one comparison
_MOST_NESTED = 8
_UNKNOWN = nodes.Rule("unknown")


def shadowed_parts(everything: Iterable[Node]) -> Iterator[Fault]:
    verdicts = Verdicts()
    reported: set[Node] = set()
    for node in everything:
        if isinstance(node, nodes.Choice):
            yield from _dead_options(node, verdicts)
        elif isinstance(node, nodes.Sequence):
            yield from _starved_parts(node, verdicts, reported)


def _dead_options(choice: nodes.Choice, verdicts: Verdicts) -> Iterator[Fault]:
    for index, option in enumerate(choice.options):
        if _reads_nothing(option):  # the default of an `optional` that is not needed does no harm
            continue
        for earlier in choice.options[:index]:
            start = f"the alternative {show(option)} can never match"
            if verdicts.of(earlier):
                remedy = "put that one last, or make it read something, as `at_least(1)` does"
                yield choice, f"{start}: {show(earlier)} comes before it and never fails", remedy
                break
            comparison = _Comparison(verdicts)
            if comparison.succeeds_wherever((earlier,), (option,)):
                problem = f"{start}: {show(earlier)} comes before it and succeeds wherever it would"
                yield choice, problem, comparison.remedy or _reordering(earlier, option, verdicts)
                break


def _reads_nothing(node: Node) -> bool:
    while isinstance(node, nodes.Map | nodes.Label):
        node = node.body
    is_empty_list = isinstance(node, nodes.Repeat) and node.most == 0
    return is_empty_list or is_constant(node) or (isinstance(node, nodes.Sequence) and not node.parts)


def _reordering(earlier: Node, option: Node, verdicts: Verdicts) -> str:
    are_alike = _Comparison(verdicts).succeeds_wherever((option,), (earlier,))
    return "remove one of them" if are_alike else "put the longer one first"


def _starved_parts(sequence: nodes.Sequence, verdicts: Verdicts, reported: set[Node]) -> Iterator[Fault]:
    parts = sequence.parts
    for _ in range(_MOST_NESTED):  # `a >> b >> c` nests to the left
        if parts and type(parts[0]) is nodes.Sequence:
            parts = parts[0].parts + parts[1:]
    for index, part in enumerate(parts[:-1]):
        rest = parts[index + 1 :]
        if part in reported or verdicts.of(nodes.Sequence(rest, None)):
            continue
        for greedy, is_always_tried in _greedy_ends(part, in_any_ending=_starts_with_word(rest[0])):
            comparison = _Comparison(verdicts)
            # To swallow a keyword is a mistake even if only some of the ways to end do it.
            if comparison.succeeds_wherever((greedy,), rest) and (is_always_tried or comparison.remedy):
                reported.add(part)
                problem = (
                    f"{show(part)} reads on through the {show(*rest)} that should follow it, and gives nothing back"
                )
                yield sequence, problem, comparison.remedy or "stop it earlier with `until` or `should_fail`"
                break


def _starts_with_word(node: Node) -> bool:
    *_, first = reachable([node], lambda node: (_opened(node) or ())[:1], set())
    return isinstance(first, nodes.Token) and (fixed_text(first) or "").isidentifier()


def _greedy_ends(root: Node, in_any_ending: bool) -> Iterator[tuple[Node, bool]]:
    """What a node tries once more at its end, and whether it always does."""

    def last(node: Node) -> Sequence[Node]:
        return (_opened(node) or ())[-1:]

    def any_last(node: Node) -> Sequence[Node]:
        return () if isinstance(node, nodes.Indent | nodes.Position | nodes.Align) else list(right_edge(node))

    always = list(reachable([root], last, set()))
    for node in reachable([root], any_last, set()) if in_any_ending else always:
        if isinstance(node, nodes.Repeat) and node.most is None and (node.least or node.first is node.further):
            yield node.further, node in always
        elif isinstance(node, nodes.Choice) and isinstance(node.options[-1], nodes.Succeed):
            yield from ((option, node is root) for option in node.options[:-1])


class _Comparison:
    def __init__(self, verdicts: Verdicts) -> None:
        self.remedy: str | None = None
        self._verdicts = verdicts
        self._steps_left = _MOST_STEPS

    def succeeds_wherever(self, first: _Steps, second: _Steps) -> bool:
        """Whether the parts of `first`, in turn, are sure to succeed from where those of `second` do."""
        while self._steps_left > 0:
            self._steps_left -= 1
            if all(map(self._verdicts.of, first)):
                return True
            if not second:
                return False
            one, other = first[0], second[0]
            is_last = all(map(self._verdicts.of, first[1:]))
            if is_same(one, other, values_too=False):
                first, second = first[1:], second[1:]
            elif (inside := _opened(one)) is not None:
                first = inside + first[1:]
            elif (inside := _opened(other)) is not None:
                second = inside + second[1:]
            elif isinstance(one, nodes.Token) and isinstance(other, nodes.Token):
                if not self._token_covers(one, other, is_last):
                    return False
                first, second = first[1:], second[1:]
            elif isinstance(other, nodes.Choice):
                return all(self.succeeds_wherever(first, (option, *second[1:])) for option in other.options)
            elif is_last and isinstance(one, nodes.Choice):
                return any(self.succeeds_wherever((option,), second) for option in one.options)
            elif is_last and isinstance(one, nodes.Repeat) and one.least == 1:
                first = (one.first,)
            elif is_last and _is_same_layout(one, other):
                first, second = one.children, other.children
            elif (inside := _needed_by(other)) is not None:
                second = inside + second[1:]
            else:
                return False
        return False

    def _token_covers(self, one: nodes.Token, other: nodes.Token, is_last: bool) -> bool:
        if not matches_wherever(one, other, to_the_same_end=not is_last):
            return False
        if is_name(one) and (word := fixed_text(other)):
            self.remedy = f"`{word}` is read as a name, so add it to the lexer's `reserved` words"
        return True


def _opened(node: Node) -> _Steps | None:
    """Steps that succeed and fail just as it does."""
    if isinstance(node, nodes.Succeed):
        return ()
    is_plain = isinstance(node, nodes.Sequence | nodes.Map | nodes.Label | nodes.Memo | nodes.Blamed)
    return node.children if is_plain or (isinstance(node, nodes.Rule) and node.written) else None


def _needed_by(node: Node) -> _Steps | None:
    """Steps that succeed wherever it does."""
    match node:
        case nodes.Test() | nodes.Peek() | nodes.Not():
            return ()
        case nodes.Validate():
            return (node.body,)
        case nodes.Bind() | nodes.Repeat() if getattr(node, "least", 1):
            return node.children[0], _UNKNOWN
    return None


def _is_same_layout(one: Node, other: Node) -> bool:
    is_layout = isinstance(one, nodes.Align | nodes.Position | nodes.Indent)
    return is_layout and is_same(one.with_children((_UNKNOWN,)), other.with_children((_UNKNOWN,)))
