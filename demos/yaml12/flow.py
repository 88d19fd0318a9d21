"""Chapter 7.4 and 7.5: flow collections and flow nodes."""

from typing import TypeVar

from indentation import GE, Forward, Parser, Span, between, forward, peek, position, seq
from layouts import same_line

from .basics import FLOW_INDICATORS, alias_name, empty_node, indicator, lex, marked, ns_char_but, properties
from .flow_scalars import plain_in_flow, plain_outside_flow, quoted
from .nodes import Alias, Mapping, Node, Sequence

T = TypeVar("T")

_LONGEST_IMPLICIT_KEY = 1024

flow_collection: Forward[Node] = forward("flow_collection")

# [156]-[161] Flow nodes. After one that JSON also has, a `:` needs no space.
_json_content = flow_collection | quoted
_json_node = _json_content | marked(properties, _json_content)


def _yaml_node(plain: Parser[Node]) -> Parser[Node]:
    return plain | alias_name.with_span().combine(Alias) | marked(properties, plain | empty_node)


flow_node = (_json_node | _yaml_node(plain_outside_flow)).desc("a value")
_inner_yaml_node = _yaml_node(plain_in_flow)
_inner_node = (_json_node | _inner_yaml_node).desc("a value").named("inner_node")


def check_implicit_key(key: Node) -> str | None:
    """[154]-[155]"""
    text = key.span.text
    if "\n" in text or "\r" in text:
        return "this lacks its `:`, or is a key that needs a `?` to run over several lines"
    if len(text) > _LONGEST_IMPLICIT_KEY:
        return f"a key with no `?` before it can have at most {_LONGEST_IMPLICIT_KEY:,} characters"
    return None


# [142]-[149] The entries of a flow mapping
_adjacent_colon = lex.symbol(":")
_separate_colon = lex.regex(f":(?!{ns_char_but(FLOW_INDICATORS)})")
_value = _inner_node | empty_node
_empty_key_entry = seq(empty_node, _separate_colon >> _value)
_implicit_entry = (
    seq(_json_node, _adjacent_colon >> _value | empty_node)
    | seq(_inner_yaml_node, _separate_colon >> _value | empty_node)
    | _empty_key_entry
).named("flow_entry")
_explicit_entry = indicator("?") >> (_implicit_entry | seq(empty_node, empty_node))


# [139], [150]-[153] The entries of a flow sequence. A node is read once, and is a key if a colon follows.
def _single_pair(entry: tuple[Node, Node], span: Span) -> Node:
    return Mapping([entry], span)


def _node_or_pair(node: Parser[Node], colon: Parser[str]) -> Parser[Node]:
    found = seq(node, (same_line(colon) >> _value).optional())
    checked = found.validate(lambda pair: check_implicit_key(pair[0]) if pair[1] else None)
    return checked.combine_with_span(lambda key, value, span: _single_pair((key, value), span) if value else key)


_sequence_entry = (
    _node_or_pair(_json_node, _adjacent_colon)
    | _node_or_pair(_inner_yaml_node, _separate_colon)
    | (_explicit_entry | _empty_key_entry).with_span().combine(_single_pair)
)


def _collection(opening: str, entry: Parser[T], closing: str) -> Parser[list[T]]:
    """[137]-[141], except that the closing bracket may stand in its key's column, as it does in many real files."""
    comma, close = lex.symbol(","), position(GE, lex.symbol(closing))
    return between(lex.symbol(opening), (entry << (comma | peek(close))).many(), close)


flow_collection.become(
    _collection("[", _sequence_entry.desc("a value"), "]").with_span().combine(Sequence)
    | _collection("{", (_explicit_entry | _implicit_entry).desc("a key"), "}").with_span().combine(Mapping)
)
