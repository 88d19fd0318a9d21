"""What is legal in a grammar but surely a mistake. Each check stays quiet when it is unsure."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...engine.nodes import Node, Rule
from ...formal.errors import printable
from .headers import loose_blocks
from .shadows import shadowed_parts
from .words import split_words


@dataclass(frozen=True)
class Finding:
    """`rule` is the innermost rule around the mistake, if there is one."""

    rule: str | None
    problem: str
    remedy: str

    def __str__(self) -> str:
        place = "the start rule" if self.rule is None else f"rule `{self.rule}`"
        return printable(f"in {place}, {self.problem}; {self.remedy}")


def lint(root: Node) -> list[Finding]:
    rules = dict(_enclosing_rules(root))
    everything = list(rules)
    found = [*shadowed_parts(everything), *split_words(everything), *loose_blocks(root)]
    order = {node: index for index, node in enumerate(everything)}
    found.sort(key=lambda entry: order[entry[0]])
    return list(dict.fromkeys(Finding(rules[node], problem, remedy) for node, problem, remedy in found))


def _enclosing_rules(root: Node) -> Iterator[tuple[Node, str | None]]:
    """Each node in reading order, with the rule in which it is first met. A rule's own nodes come before others'."""
    seen = {root}
    rules: list[Node] = [root]
    for start in rules:  # it grows
        name = start.name if isinstance(start, Rule) else None
        pending = [start]
        while pending:
            node = pending.pop()
            yield node, name
            fresh = [child for child in dict.fromkeys(node.children) if child not in seen]
            seen.update(fresh)
            rules += [child for child in fresh if isinstance(child, Rule)]
            pending += [child for child in reversed(fresh) if not isinstance(child, Rule)]
