"""Parser combinators for layout-sensitive languages, after Adams' grammars."""

from typing import TYPE_CHECKING

from .combinators import (
    align,
    alt,
    baseline,
    between,
    comments,
    document,
    eof,
    fail,
    forward,
    generate,
    ignore_alignment,
    indent,
    join_line,
    line_start,
    local_alignment,
    peek,
    position,
    respace,
    seq,
    success,
    switch,
    token,
    token_with,
)
from .errors import ParseError
from .formal.deferring import deferred
from .formal.errors import GrammarError
from .formal.relations import ANY, EQ, GE, GT, Relation, column, offset
from .parser import Forward, Parser
from .positions import Span, TokenStream
from .spacing import Spacing

if TYPE_CHECKING:
    from .files import parse_file
    from .lowering import Lowered, lift, lower
    from .reparsing import reparse
    from .streaming import parse_items
else:
    __getattr__ = deferred(__name__, ["files", "reparsing", "streaming", "lowering"])

__version__ = "0.3.0"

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
    "baseline",
    "between",
    "column",
    "comments",
    "document",
    "eof",
    "fail",
    "forward",
    "generate",
    "ignore_alignment",
    "indent",
    "join_line",
    "lift",
    "line_start",
    "local_alignment",
    "lower",
    "offset",
    "parse_file",
    "parse_items",
    "peek",
    "position",
    "reparse",
    "respace",
    "seq",
    "success",
    "switch",
    "token",
    "token_with",
]
