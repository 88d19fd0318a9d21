"""Chapter 7.3: quoted and plain scalars. Each line of one is a token, so layout checks its indentation."""

import re

from indentation import ANY, Parser, Span, between, position

from .basics import BREAK, FLOW_INDICATORS, MARKER, SPACE_NEXT, lex, ns_char_but, tight
from .nodes import Node, Scalar

# [73]-[74] Line folding: from the end of a line's text, past any empty lines, to the end of the next indentation
_fold = position(ANY, tight.regex(rf"(?:[ \t]*{BREAK})+ *").desc("end of line"))
_LINE_BREAKS = re.compile(r"[\r\n](?:(?<=\r)\n)?([ \t\r\n]*)")


def _breaks(text: str) -> str:
    """What a line break and the empty lines in `text` after it become."""
    return "\n" * (text.count("\n") + text.count("\r") - text.count("\r\n")) or " "


def _unfold(text: str) -> str:
    if "\n" not in text and "\r" not in text:
        return text
    pieces = _LINE_BREAKS.split(text)  # a line's text, then the empty lines after it, and so on
    for index in range(1, len(pieces), 2):
        pieces[index - 1] = pieces[index - 1].rstrip(" \t")
        pieces[index] = _breaks(pieces[index])
    return "".join(pieces)


# [107]-[125] Quoted styles

_ESCAPED = dict(zip('0abt\tnvfre "/\\N_LP', '\0\a\b\t\t\n\v\f\r\x1b "/\\\x85\xa0\u2028\u2029', strict=True))
_HEX = "[0-9a-fA-F]"
_CODE = f"x{_HEX}{{2}}|u{_HEX}{{4}}|U00(?:0{_HEX}|10){_HEX}{{4}}"
_ESCAPE = rf"\\(?:[{re.escape(''.join(_ESCAPED))}]|{_CODE})"  # [62]
# Blanks are matched as a whole: those before a line break are dropped, but not the escaped ones before them.
_DOUBLE_QUOTED_PIECE = re.compile(
    rf"(?P<escape>{_ESCAPE})|(?P<joint>\\|[ \t]*){BREAK}(?P<empty>(?:[ \t]*{BREAK})*)[ \t]*|[ \t]+"
)


def _double_quoted_piece(found: re.Match[str]) -> str:
    if escape := found["escape"]:
        return _ESCAPED.get(escape[1:]) or chr(int(escape[2:], 16))
    if found["joint"] == "\\":  # [112]
        return _breaks(found["empty"]).strip(" ")
    return found[0] if found["joint"] is None else _breaks(found["empty"])


def _double_quoted_node(_: object, span: Span) -> Node:
    text = span.text[1:-1]
    if "\\" not in text:
        return Scalar(_unfold(text), span, plain=False)
    text = _DOUBLE_QUOTED_PIECE.sub(_double_quoted_piece, text)
    # As in JSON, two escapes can be the halves of one character.
    return Scalar(text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass"), span, plain=False)


def _single_quoted_node(_: object, span: Span) -> Node:
    return Scalar(_unfold(span.text[1:-1]).replace("''", "'"), span, plain=False)


def _quoted(quote: str, line: Parser[object]) -> Parser[object]:
    return between(tight.symbol(quote), (line | _fold).many(), lex.symbol(quote)).with_kind("string")


def _quoted_line(char: str) -> Parser[object]:
    return tight.regex(f"(?!{MARKER})(?:{char})+").desc("text")


_bad_escape = (
    tight.regex(r"\\.").desc("text").validate(lambda text: f"YAML has no escape like `{text}`; single quotes need none")
)
double_quoted = _quoted('"', _quoted_line(rf'[^"\\\r\n]+|{_ESCAPE}|\\(?=[\r\n])') | _bad_escape)
single_quoted = _quoted("'", _quoted_line(r"[^'\r\n]+|''"))
quoted = (
    double_quoted.with_span().combine(_double_quoted_node) | single_quoted.with_span().combine(_single_quoted_node)
).desc("a quoted string")


# [126]-[135] Plain style


def _plain_lines(unsafe: str) -> tuple[str, str]:
    """Patterns for the first line and for each later one."""
    safe = ns_char_but(unsafe)  # [127]
    first = ns_char_but(rf"""\-?:{FLOW_INDICATORS}#&*!|>'"%@`""") + f"|[-?:](?={safe})"  # [126]
    chars = f"(?:{ns_char_but(unsafe + ':')}+|:(?={safe}))"  # [130]
    in_line = rf"(?>(?:(?:[ \t]+(?!#))?{chars})*)"  # [132]
    return f"(?!{MARKER})(?:{first}){in_line}", rf"(?!{MARKER})[ \t]*(?!#){chars}{in_line}"


# Almost any line could continue a plain scalar. Testing under a negation keeps errors from suggesting that.
_indented = tight.regex(r"[^\r\n]").should_fail().should_fail()


def _plain(unsafe: str) -> Parser[Node]:
    first_line, next_line = (tight.regex(pattern).with_kind("text").desc("text") for pattern in _plain_lines(unsafe))
    lines = first_line >> (_fold >> _indented >> next_line).many()
    return lines.with_span().combine(lambda _, span: Scalar(_unfold(span.text), span)) << lex.skip()


plain_outside_flow = _plain("")
plain_in_flow = _plain(FLOW_INDICATORS)
# A shortcut for by far the commonest key: [133] before a colon, on a line too short to break the limit of [154]
_SHORT_KEY = rf"(?![^\r\n]{{1024}}){_plain_lines('')[0]}(?=[ \t]*:{SPACE_NEXT})"
plain_key: Parser[Node] = lex.regex(_SHORT_KEY).with_kind("property").desc("a key").with_span().combine(Scalar)
