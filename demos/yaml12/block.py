"""Chapter 8.2: block collections and block nodes."""

from indentation import GE, GT, Forward, Parser, Relation, Span, alt, forward, indent, line_start, peek, seq
from layouts import Lexer, aligned, clause, same_line

from .basics import both_properties, empty_node, indicator, lex, marked, one_property, properties
from .block_scalars import block_scalar
from .flow import check_implicit_key, flow_node
from .flow_scalars import plain_key
from .nodes import Mapping, Node, Sequence

block_sequence: Forward[Node] = forward("block_sequence")
block_mapping: Forward[Node] = forward("block_mapping")

_colon = indicator(":")


def _why_no_colon(value: Node) -> tuple[str, Span]:
    span = value.span
    last_line = span.text.splitlines()[-1].lstrip(" \t")
    if last_line == span.text:
        return "a value cannot be a key too; quote all of it, or start a new line", span
    reason = "this line continues the value above, so it cannot be a key; indent it less, or mend the line above"
    return reason, span.part(span.end - len(last_line), span.end)


# These only explain the commonest mistakes: they always fail.
_value_with_colon = (flow_node << same_line(_colon)).validate(_why_no_colon)
_unquoted_indicator = same_line(lex.regex("[@`%*&|>]")).validate(
    lambda char: f"text that starts with {char} needs quotes"
)

_scalar_or_flow = alt(
    block_scalar,
    marked(properties, block_scalar),
    flow_node << same_line(_colon).should_fail(),
    _value_with_colon,
    _unquoted_indicator >> empty_node,
    empty_node,
).named("scalar_or_flow")


def _collection(sequence_indentation: Relation) -> Parser[Node]:
    return indent(sequence_indentation, block_sequence) | indent(GT, block_mapping)


def _block_node(sequence_indentation: Relation) -> Parser[Node]:
    """[196]-[201] A collection starts a line. Properties on that line belong to its first key."""
    collection = line_start >> _collection(sequence_indentation)
    with_properties = marked(both_properties << line_start | one_property, collection)
    return (collection | with_properties | _scalar_or_flow).desc("a value")


# The specification's contexts: within a mapping, a sequence may stand in the column of the keys.
block_in = _block_node(GT).named("block_in")
block_out = _block_node(GE).named("block_out")

# [185] After `-`, `?` or the `:` of an explicit key, a collection may also start on that line, after spaces alone.
_compact = line_start.should_fail() >> Lexer(whitespace=" ").skip() >> _collection(GT)

# [183]-[184]
block_sequence.become(
    aligned(indicator("-").desc("`- `") >> (_compact | block_in), min=1).with_span().combine(Sequence)
)

# [187]-[194]
_other_key = (flow_node << peek(same_line(_colon))).validate(check_implicit_key)
_implicit_key = (plain_key | _other_key | empty_node) << _colon
_explicit_part = _compact | block_out
_explicit_entry = seq(indicator("?") >> _explicit_part, clause(_colon >> _explicit_part) | empty_node)
_entry = (seq(_implicit_key, block_out) | _explicit_entry).desc("a key")
block_mapping.become(aligned(_entry, min=1).with_span().combine(Mapping))
