"""Railroad diagrams of a grammar, as one HTML page. Needs the `diagram` extra."""

from collections.abc import Callable
from html import escape
from typing import Any

import railroad

from .. import formal
from ..formal import Expression, Grammar
from ..formal.errors import printable
from ..formal.naming import Names, name_parts
from ..formal.syntax import EMPTY, bottom_up, chain, is_one_or_more

_LARGEST_DRAWN = 500
_DEEPEST_DRAWN = 120  # drawing recurses
_WIDEST_ROW = 900
_STYLE = """
body { font: 16px system-ui, sans-serif; margin: 2em; color: #222; background: white }
h2 { font: bold 16px monospace; margin: 1.6em 0 0 } section { overflow-x: auto }
path { stroke: #333; stroke-width: 2; fill: none }
text { font: 14px monospace; text-anchor: middle; white-space: pre } text.comment { font-size: 12px }
rect { stroke: #333; stroke-width: 2; fill: #f4f4f4 } .terminal > rect { fill: #fff6d6 } a text { fill: #0645ad }
rect.group-box { stroke: var(--line); fill: var(--line); fill-opacity: .08; stroke-dasharray: 6 3 }
.indent { --line: #1565c0 } .align { --line: #c62828 } .position { --line: #2e7d32 } .lookahead { --line: #666 }
li b { color: var(--line) }
"""
_LEGEND = """<ul>
<li class="indent"><b>indent</b>: the inside has a baseline of its own, in this relation to the one outside.
<li class="align"><b>align</b>: the first token inside stands on the baseline.
<li class="position"><b>position</b>: the other tokens inside stand in this relation to the baseline.
<li class="lookahead"><b>not, ahead</b>: a test of what comes next, which consumes nothing.
</ul>"""


def page(grammar: Grammar, title: str) -> str:
    """The page, in ASCII. It loads nothing and runs nothing."""
    grammar = _with_huge_rules_split(grammar)
    anchors = {name: f"rule-{number}" for number, name in enumerate(grammar.rules, 1)}
    title = escape(printable(title))
    parts = [f'<!DOCTYPE html>\n<html lang="en"><meta charset="utf-8"><title>{title}</title><style>{_STYLE}</style>']
    parts.append(f"\n<h1>{title}</h1>\n{_LEGEND}")
    for name, body in grammar.rules.items():
        parts.append(f'\n<h2 id="{anchors[name]}">{escape(name)}</h2>\n<section>')
        railroad.Diagram(_in_rows(_draw_parts(body, anchors))).writeSvg(parts.append)
        parts.append("</section>")
    return "".join([*parts, "\n</html>\n"]).encode("ascii", "xmlcharrefreplace").decode()


def _with_huge_rules_split(grammar: Grammar) -> Grammar:
    """A reader knows the grammar's own rules, so made-up ones are a last resort."""
    depth: Callable[[Expression], int] = bottom_up(lambda _, depths: 1 + max(depths, default=0))

    def split(_: Expression, part: Expression, define: Callable[[Expression], Expression]) -> Expression:
        return define(part) if part.size > _LARGEST_DRAWN or depth(part) > _DEEPEST_DRAWN else part

    return name_parts(grammar, "part", split, Names(grammar.rules))


def _draw(expression: Expression, anchors: dict[str, str]) -> Any:
    def boxed(kind: str, label: str, body: Expression) -> Any:
        group = railroad.Group(_draw(body, anchors), label)
        group.attrs["class"] = kind
        return group

    match expression:
        case formal.Terminal(name):
            return railroad.Terminal(printable(name) or '""')
        case formal.NonTerminal(name):
            return railroad.NonTerminal(name, href=f"#{anchors[name]}")
        case formal.Concatenation(body, _) if is_one_or_more(expression):
            return railroad.OneOrMore(_draw(body, anchors))
        case formal.Concatenation():
            return railroad.Sequence(*_draw_parts(expression, anchors))
        case formal.Choice(body, second) if second is EMPTY:
            return railroad.Optional(_draw(body, anchors))
        case formal.Choice():
            return railroad.Choice(0, *(_draw(option, anchors) for option in chain(expression)))
        case formal.Repetition(body):
            return railroad.ZeroOrMore(_draw(body, anchors))
        case formal.Negation(formal.Negation(body)):
            return boxed("lookahead", "ahead", body)
        case formal.Negation(body):
            return railroad.Comment("fail") if body is EMPTY else boxed("lookahead", "not", body)
        case formal.Indentation(relation, body):
            return boxed("indent", f"indent {relation}", body)
        case formal.Position(relation, body):
            return boxed("position", f"position {relation}", body)
        case formal.Alignment(body):
            return boxed("align", "align", body)
    return railroad.Skip()


def _draw_parts(expression: Expression, anchors: dict[str, str]) -> list[Any]:
    """The parts of a concatenation, with `p (s p)*` as one loop."""
    parts = chain(expression) if isinstance(expression, formal.Concatenation) else [expression]
    drawn: list[Any] = []
    for previous, part in zip([None, *parts], parts, strict=False):
        match part:
            case formal.Repetition(formal.Concatenation(separator, item)) if item is previous:
                drawn[-1] = railroad.OneOrMore(drawn[-1], _draw(separator, anchors))
            case _:
                drawn.append(_draw(part, anchors))
    return drawn


def _in_rows(items: list[Any]) -> Any:
    """Only for a whole rule: inside a choice, railroad-diagrams draws rows over what lies below them."""
    rows: list[list[Any]] = [[]]
    for item in items:
        if rows[-1] and sum(earlier.width for earlier in rows[-1]) + item.width > _WIDEST_ROW:
            rows.append([])
        rows[-1].append(item)
    sequences = [railroad.Sequence(*row) for row in rows]
    return railroad.Stack(*sequences) if len(rows) > 1 else sequences[0]
