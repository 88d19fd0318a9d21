"""Expressions and statements."""

import re

from indentation import Span

from .. import syntax as s
from ..node import Node
from .pieces import Layout, Piece, braced, is_symbolic, joined, listed, marked, prefix_name, unboxed, words


def _guarded(one: s.Guarded, sign: str) -> Piece:
    return words("|", joined(", ", one.guards), sign, one.body)


def _right(side: s.RightHandSide, sign: str) -> Piece:
    body = [_guarded(one, sign) for one in side.body] if isinstance(side.body, list) else [sign, side.body]
    return words(*body, marked("where", side.where))


def _items_and_pragmas(block: s.Block[Node]) -> list[Piece]:
    """A pragma comes before the first item that it came before in the source."""
    waiting = list(reversed(block.pragmas))
    pieces: list[Piece] = []
    for item in block.items:
        while waiting and _comes_before(waiting[-1].span, item.span):
            pieces.append(braced(waiting.pop()))
        pieces.append(item)
    return pieces + [braced(pragma) for pragma in reversed(waiting)]


def _comes_before(first: Span | None, second: Span | None) -> bool:
    return first is not None and second is not None and first.start < second.start and first.source == second.source


def expression(node: Node) -> Piece:
    match node:
        case s.Variable(name) | s.Constructor(name):
            return prefix_name(name)
        case s.Operator(name):
            return name if is_symbolic(name) else f"`{name}`"
        case s.Literal(_, text):
            return re.sub(r"\\\^.|\\(\s+)\\|\\.", lambda escape: "\\ \\" if escape[1] else escape[0], text)
        case s.Application(function, arguments):
            return words(function, *arguments)
        case s.Chain(items):
            return words(*items)
        case s.Parenthesized(inner):
            return ["(", inner, ")"]
        case s.Tuple(items) | s.TupleSection(items):
            return listed("(", items, ")")
        case s.List(items):
            return listed("[", items, "]")
        case s.Negation(operand):
            return words("-", operand)
        case s.Annotated(inner, type_):
            return words(inner, "::", type_)
        case s.Lambda(parameters, body):
            return words("\\", *parameters, "->", body)
        case s.Let(declarations, body):
            return words("let", declarations, "in", body)
        case s.If(condition, consequent, alternative):
            return words("if", condition, "then", consequent, "else", alternative)
        case s.Case(subject, alternatives):
            return words("case", subject, "of", alternatives)
        case s.Alternative(pattern, right):
            return words(pattern, _right(right, "->"))
        case s.RightHandSide():
            return _right(node, "=")
        case s.Guarded():
            return _guarded(node, "=")
        case s.Do(statements):
            return words("do", statements)
        case s.Generator(pattern, source):
            return words(pattern, "<-", source)
        case s.LetStatement(declarations):
            return words("let", declarations)
        case s.Range(first, second, last):
            return ["[", words(joined(", ", [first, second]), "..", last), "]"]
        case s.Comprehension(element, qualifiers):
            return ["[", words(element, "|", joined(", ", qualifiers)), "]"]
        case s.LeftSection(left, right) | s.RightSection(left, right):
            return ["(", words(left, right), ")"]
        case s.Record(base, bindings):
            return words(base, listed("{", bindings, "}"))
        case s.Field(name, value):
            return words(prefix_name(name), "=", value)
        case s.Block([]) if not node.pragmas:
            return "{}"
        case s.Block():
            return ["{", Layout.INDENT, joined([";", Layout.BREAK], _items_and_pragmas(node)), Layout.DEDENT, "}"]
    return None


def extended_expression(node: Node) -> Piece:
    match node:
        case s.LambdaCase(alternatives):
            return words("\\case", alternatives)
        case s.LambdaCases(alternatives):
            return words("\\cases", alternatives)
        case s.CasesAlternative(patterns, right):
            return words(*patterns, _right(right, "->"))
        case s.MultiWayIf(branches):
            return words("if {", *(_guarded(branch, "->") for branch in branches), "}")
        case s.RecursiveDo(statements):
            return words("mdo", statements)
        case s.QualifiedDo(module, keyword, statements):
            return words(f"{module}.{keyword}", statements)
        case s.RecStatement(statements):
            return words("rec", statements)
        case s.NegativeLiteral(operand) | s.PrefixNegation(operand):
            return ["-", operand]
        case s.UnboxedLiteral(value, suffix):
            return [value, suffix]
        case s.MultilineString(text):
            return text
        case s.Gap():
            return [""]
        case s.UnboxedTuple(items):
            return unboxed(items)
        case s.UnboxedSum(before, value, after) | s.UnboxedSumPattern(before, value, after):
            return words("(#", *"|" * before, value, *"|" * after, "#)")
        case s.FieldPun(name):
            return prefix_name(name)
        case s.FieldWildcard():
            return ".."
        case s.FieldPath(names, value):
            return words(".".join(names), "=", value)
        case s.FieldAccess(record, name):
            return [record, ".", name]
        case s.Projection(names):
            return f"(.{'.'.join(names)})"
        case s.ImplicitParameter(name):
            return f"?{name}"
        case s.Label(name):
            return f"#{name}"
        case s.Static(body):
            return words("static", body)
        case s.ParallelComprehension(element, branches):
            return ["[", joined(" | ", [element, *branches]), "]"]
        case s.Branch(qualifiers):
            return joined(", ", qualifiers)
        case s.TransformStatement(function, by):
            return words("then", function, marked("by", by))
        case s.GroupStatement(by, using):
            return words("then group", marked("by", by), "using", using)
        case s.Proc(pattern, command):
            return words("proc", pattern, "->", command)
        case s.ArrowApplication(left, tail, right):
            return words(left, tail, right)
        case s.ArrowForm(operator, commands):
            return words("(|", operator, *commands, "|)")
        case s.Splice(typed, body):
            return ["$$" if typed else "$", body]
        case s.QuasiQuote(quoter, text):
            return f"[{quoter}|{text}|]"
        case s.ExpressionQuote(typed, body):
            return words("[||", body, "||]") if typed else words("[|", body, "|]")
        case s.PatternQuote(pattern):
            return words("[p|", pattern, "|]")
        case s.TypeQuote(type_):
            return words("[t|", type_, "|]")
        case s.DeclarationQuote(declarations):
            return words("[d|", declarations, "|]")
        case s.NameQuote(True, name):
            return ["''", prefix_name(name)]
        case s.NameQuote(False, name):
            return ["' " if name[1:2] == "'" else "'", prefix_name(name)]  # `'f'` would be a character
    return None
