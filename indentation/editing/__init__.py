"""What an editor asks of a grammar."""

from .outlining import Token
from .tree import Branch, SyntaxTree, syntax_tree

__all__ = ["Branch", "SyntaxTree", "Token", "syntax_tree"]
