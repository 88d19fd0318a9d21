"""Chapter 8.2: block collections and block nodes."""

from indentation import GE, GT, Forward, Parser, Relation, forward, indent, line_start, peek, seq
from layouts import Lexer, aligned, clause, same_line

from .basics import both_properties, empty_node, indicator, marked, one_property, properties
from .block_scalars import block_scalar
from .flow import check_implicit_key, flow_node
from .flow_scalars import plain_key
from .nodes import Mapping, Node, Sequence

block_sequence: Forward[Node] = forward("block_sequence")
block_mapping: Forward[Node] = forward("block_mapping")

_scalar_or_flow = (block_scalar | marked(properties, block_scalar) | flow_node | empty_node).named("scalar_or_flow")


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
block_sequence.become(aligned(indicator("-") >> (_compact | block_in), min=1).with_span().combine(Sequence))

# [187]-[194]
_colon = indicator(":")
_other_key = (flow_node << peek(same_line(_colon))).validate(check_implicit_key)
_implicit_key = (plain_key | _other_key | empty_node) << _colon
_explicit_part = _compact | block_out
_explicit_entry = seq(indicator("?") >> _explicit_part, clause(_colon >> _explicit_part) | empty_node)
_entry = (seq(_implicit_key, block_out) | _explicit_entry).desc("a key")
block_mapping.become(aligned(_entry, min=1).with_span().combine(Mapping))
