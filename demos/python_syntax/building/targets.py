"""Which expressions can be targets, and their copies with the context `Store` or `Del`.

Tuples may nest deeper than Python's stack, so nothing here is recursive.
"""

import ast

from indentation import Span

from .expressions import STORE
from .places import Refusal, changed, start_of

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


def check_stored(target: ast.expr, span: Span) -> Refusal:
    return _check_nested(target, span, "assign to", allows_stars=True)


def check_deleted(target: ast.expr, span: Span) -> Refusal:
    return _check_nested(target, span, "delete", allows_stars=False)


def check_targets(statement: ast.stmt, span: Span) -> Refusal:
    if isinstance(statement, ast.Assign):
        for target in statement.targets:
            if refusal := check_stored(target, span):
                return refusal
    elif isinstance(statement, ast.AugAssign) and not isinstance(statement.target, _SINGLE):
        return _refusal("use augmented assignment on", statement.target, span)
    elif isinstance(statement, ast.AnnAssign) and not isinstance(statement.target, _SINGLE):
        return _refusal("annotate", statement.target, span)
    return None


def _check_nested(whole: ast.expr, span: Span, verb: str, allows_stars: bool) -> Refusal:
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


def stored(target: ast.expr) -> ast.expr:
    return _in_context(target, STORE)


def deleted(target: ast.expr) -> ast.expr:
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
