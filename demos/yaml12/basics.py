"""Chapters 5 and 6: characters, separation and node properties."""

import re

from indentation import Parser, Span, seq, success
from layouts import Lexer

from .nodes import Marked, Node, Properties, Scalar

# Pieces of patterns. Python's \s and \S will not do, as they know more spaces than YAML does.
BREAK = r"(?>\r\n?|\n)"  # [28]
_NOT_NS = r"\0-\x20\x7f-\x84\x86-\x9f\ufeff\ufffe\uffff"
NS_CHAR = f"[^{_NOT_NS}]"  # [34]
FLOW_INDICATORS = r",\[\]{}"  # [23]
URI_CHAR = r"(?:%[0-9a-fA-F]{2}|[-0-9a-zA-Z#;/?:@&=+$,_.!~*'()\[\]])"  # [39]
TAG_CHAR = f"(?:(?![!{FLOW_INDICATORS}]){URI_CHAR})"  # [40]
TAG_HANDLE = "!(?:[-0-9a-zA-Z]*!)?"  # [89]
SPACE_NEXT = r"(?![^ \t\r\n])"
AT_MARGIN = r"(?<![^\r\n\ufeff])"
MARKER = rf"{AT_MARGIN}(?:---|\.\.\.){SPACE_NEXT}"  # [206] c-forbidden


def ns_char_but(excluded: str) -> str:
    return f"[^{_NOT_NS}{excluded}]"


# [75]-[81] Each token skips the separation after it. A comment needs a space before it, and tabs do not indent.
lex = Lexer(whitespace=" \t\r\n", line_comment=re.compile(r"(?<![^ \t\r\n\ufeff])#"), indent_with_tabs=False)
tight = lex.tight


def indicator(char: str) -> Parser[str]:
    """An indicator that is one only before white space."""
    return lex.regex(re.escape(char) + SPACE_NEXT)


def span_of(parser: Parser[object]) -> Parser[Span]:
    return parser.with_span().combine(lambda _, span: span)


empty_node: Parser[Node] = success("").with_span().combine(Scalar)  # [106]

# [96]-[104] Properties and aliases
_PROPERTY_END = r"(?![^ \t\r\n,\]}])"
_ANCHOR_NAME = ns_char_but(FLOW_INDICATORS) + "+"
tag = span_of(lex.regex(f"(?:!<{URI_CHAR}+>|{TAG_HANDLE}{TAG_CHAR}+|!){_PROPERTY_END}").with_kind("type").desc("a tag"))
anchor = span_of(lex.regex(f"&{_ANCHOR_NAME}{_PROPERTY_END}").with_kind("variable").desc("an anchor"))
alias_name = lex.regex(rf"\*({_ANCHOR_NAME})", group=1).with_kind("variable").desc("an alias")

one_property = tag.map(lambda span: Properties(span, None)) | anchor.map(lambda span: Properties(None, span))
both_properties = seq(tag, anchor).combine(Properties) | seq(anchor, tag).combine(lambda a, t: Properties(t, a))
properties = both_properties | one_property


def marked(marks: Parser[Properties], content: Parser[Node]) -> Parser[Node]:
    return seq(marks, content).combine_with_span(Marked)
