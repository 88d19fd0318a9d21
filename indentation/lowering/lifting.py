"""From the paper's grammars back to combinators."""

from collections import Counter
from collections.abc import Mapping

from .. import formal
from ..engine import nodes
from ..engine.nodes import Node, node_of
from ..engine.state import token_mode
from ..formal import Expression, Grammar, GrammarError
from ..formal.syntax import bottom_up, subexpressions
from ..parser import Parser


def lift(grammar: Grammar, terminals: Mapping[str, Parser[object]]) -> Parser[None]:
    """A recogniser for a formal grammar.

    It starts in the token mode around it, as any parser does. Wrap it in `position(EQ, ...)` after `eliminate`.
    """
    for name in grammar.terminals:
        if name not in terminals:
            raise GrammarError(f"there is no parser for the terminal {formal.Terminal(name)}")
    rules = {name: nodes.Rule(name) for name in grammar.rules}

    def build(expression: Expression, operands: list[Node]) -> Node:
        match expression:
            case formal.Terminal(name):
                return node_of(terminals[name])
            case formal.NonTerminal(name):
                return rules[name]
            case formal.Concatenation():
                first, rest = operands
                return nodes.Sequence((first, *(rest.parts if type(rest) is nodes.Sequence else [rest])), 0)
            case formal.Choice():
                return nodes.choice(operands)
            case formal.Negation():
                return nodes.Not(operands[0], None)
            case formal.Repetition():
                return nodes.Repeat(operands[0], operands[0], 0, None)
            case formal.Indentation(relation, _):
                return nodes.Indent(operands[0], relation)
            case formal.Position(relation, _):
                return nodes.Position(operands[0], token_mode(relation, False))
            case formal.Alignment():
                return nodes.Align(operands[0])
        return nodes.Succeed(None)

    lifted = bottom_up(build)
    uses = Counter(child for _, expression in grammar.subexpressions() for child in expression.children)
    for name, body in grammar.rules.items():
        # Elimination tries a rule again at the same place, which is exponential unless results are kept.
        retried = uses[formal.NonTerminal(name)] > 1 and not _is_flat(body)
        rules[name].written = nodes.Memo(lifted(body)) if retried else lifted(body)
    leading = getattr(terminals, "leading", None)
    return Parser(nodes.Sequence((*filter(None, [leading]), rules[grammar.start]), 0)).result(None)


def _is_flat(body: Expression) -> bool:
    return not any(isinstance(e, formal.NonTerminal) for e in subexpressions([body]))
