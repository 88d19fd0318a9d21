"""Defining rules, and finding those that start with themselves."""

from ..engine.nodes import Node, Rule
from ..formal.recursion import Call, reachable, unwind
from .edges import left_edge


def define(rule: Rule, body: Node) -> Rule:
    """Give a rule its body. Solving waits until the rule is used, when the other rules have theirs too."""
    rule.written, rule.solver = body, _solve
    return rule


def _solve(start: Rule) -> None:
    """Solve `start` and each rule that it may begin with, unless one of them is still undefined."""
    calls: dict[Rule, list[Rule]] = {}

    def called_first(rule: Rule) -> list[Rule]:
        found = reachable([rule.written] if rule.written else [], left_edge, set())
        calls[rule] = [node for node in found if isinstance(node, Rule) and node.solved is None]
        return calls[rule]

    if not all(rule.written for rule in list(reachable([start], called_first, set()))):
        return
    solutions = {rule: rule.written for rule in calls}
    for cycle in _cycles(calls):
        from .left_recursion import without_left_recursion  # most grammars do not pay for loading it

        solutions.update(without_left_recursion(cycle))
    for rule, solution in solutions.items():
        vars(rule).setdefault("solved", solution)  # another thread may have been quicker


def _cycles(calls: dict[Rule, list[Rule]]) -> list[frozenset[Rule]]:
    """The largest sets of rules that can each start with all the others, and with themselves."""
    callers: dict[Rule, list[Rule]] = {rule: [] for rule in calls}
    finished: list[Rule] = []
    seen: set[Rule] = set()

    def visit(rule: Rule) -> Call[None]:
        seen.add(rule)
        for called in calls[rule]:
            callers[called].append(rule)
            if called not in seen:
                yield visit(called)
        finished.append(rule)

    unwind(visit(next(iter(calls))))
    seen.clear()  # Kosaraju's algorithm: going backwards from the last to finish stays within one set
    groups = [frozenset(reachable([rule], callers.__getitem__, seen)) for rule in reversed(finished)]
    return [group for group in groups if any(called in group for rule in group for called in calls[rule])]
