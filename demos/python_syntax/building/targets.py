"""Which expressions can be targets, and their copies with the context `Store` or `Del`.

Tuples may nest deeper than Python's stack, so nothing here is recursive.
"""

import ast
from typing import TypeAlias

from indentation import Span

from .expressions import STORE
from .places import Refusal, changed, start_of

Found: TypeAlias = tuple[ast.expr, Span]

_DEL = ast.Del()
_SINGLE = (ast.Name, ast.Attribute, ast.Subscript)
_DESCRIPTIONS: dict[type, str] = {
    ast.Call: "a call",
    ast.Compare: "a comparison",
    ast.Constant: "a literal",
    ast.JoinedStr: "an f-string",
    ast.List: "a list",
    ast.Starred: "a starred expression",
    ast.Tuple: "a tuple",
}


def check_stored(found: Found) -> Refusal:
    return _check_nested(found, "assign to", allows_stars=True)


def check_deleted(found: Found) -> Refusal:
    return _check_nested(found, "delete", allows_stars=False)


def check_annotated(found: Found) -> Refusal:
    target, span = found
    return None if isinstance(target, _SINGLE) else _refusal("annotate", target, span)


def check_augmented(found: tuple[Found, ast.operator]) -> Refusal:
    (target, span), _ = found
    return None if isinstance(target, _SINGLE) else _refusal("use augmented assignment on", target, span)


def _check_nested(found: Found, verb: str, allows_stars: bool) -> Refusal:
    whole, span = found
    waiting = [whole]
    while waiting:
        target = waiting.pop()
        if isinstance(target, _SINGLE):
            continue
        if isinstance(target, ast.Tuple | ast.List):
            waiting += reversed(target.elts)
        elif isinstance(target, ast.Starred) and allows_stars:
            waiting.append(target.value)
        else:
            return _refusal(verb, target, span)
    return None


def _refusal(verb: str, target: ast.expr, around: Span) -> Refusal:
    return f"cannot {verb} {_DESCRIPTIONS.get(type(target), 'this expression')}", start_of(target, around)


def stored(target: ast.expr, span: Span) -> ast.expr:
    return _in_context(target, STORE)


def deleted(target: ast.expr, span: Span) -> ast.expr:
    return _in_context(target, _DEL)


def _in_context(target: ast.expr, context: ast.expr_context) -> ast.expr:
    whole = changed(target, ctx=context)
    waiting = [whole]
    while waiting:
        copy = waiting.pop()
        if isinstance(copy, _SINGLE):
            continue
        if isinstance(copy, ast.Starred):
            copy.value = changed(copy.value, ctx=context)
            waiting.append(copy.value)
        elif isinstance(copy, ast.Tuple | ast.List):
            copy.elts = [changed(element, ctx=context) for element in copy.elts]
            waiting += copy.elts
    return whole
