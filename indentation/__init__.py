"""Parser combinators for layout-sensitive languages, after Adams' grammars."""

from .combinators import (
    align,
    alt,
    between,
    document,
    eof,
    fail,
    forward,
    generate,
    ignore_alignment,
    indent,
    line_start,
    local_alignment,
    peek,
    position,
    seq,
    success,
    token,
)
from .errors import ParseError
from .files import parse_file
from .formal.errors import GrammarError
from .formal.relations import ANY, EQ, GE, GT, Relation, column, offset
from .lifting import lift
from .lowering import Lowered, lower
from .parser import Forward, Parser
from .positions import Span, TokenStream
from .spacing import Spacing

__version__ = "0.1.0"

__all__ = [
    "ANY",
    "EQ",
    "GE",
    "GT",
    "Forward",
    "GrammarError",
    "Lowered",
    "ParseError",
    "Parser",
    "Relation",
    "Spacing",
    "Span",
    "TokenStream",
    "__version__",
    "align",
    "alt",
    "between",
    "column",
    "document",
    "eof",
    "fail",
    "forward",
    "generate",
    "ignore_alignment",
    "indent",
    "lift",
    "line_start",
    "local_alignment",
    "lower",
    "offset",
    "parse_file",
    "peek",
    "position",
    "seq",
    "success",
    "token",
]
