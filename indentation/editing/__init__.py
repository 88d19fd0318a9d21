"""What an editor asks of a grammar: a syntax tree, completions, and the columns of the next line."""

from .columns import next_columns
from .completing import Completion, completions
from .highlighting import pygments_lexer
from .outlining import Token
from .tree import Branch, SyntaxTree, syntax_tree

__all__ = [
    "Branch",
    "Completion",
    "SyntaxTree",
    "Token",
    "completions",
    "next_columns",
    "pygments_lexer",
    "syntax_tree",
]
