"""A Pygments lexer from a grammar."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from ..parser import Parser
from ..running import switch_names
from .language import language_of
from .tree import syntax_tree

if TYPE_CHECKING:
    from pygments.lexer import Lexer

_STYLES = {
    "keyword": "Keyword",
    "symbol": "Punctuation",
    "operator": "Operator",
    "continuation": "Punctuation",
    "name": "Name",
    "number": "Literal.Number",
    "string": "Literal.String",
    "comment": "Comment",
    "text": "Text",
    # What a grammar may pass to `with_kind`. The names are those of the language server protocol.
    "type": "Keyword.Type",
    "class": "Name.Class",
    "function": "Name.Function",
    "method": "Name.Function",
    "namespace": "Name.Namespace",
    "property": "Name.Attribute",
    "variable": "Name.Variable",
    "parameter": "Name.Variable",
    "decorator": "Name.Decorator",
    "macro": "Comment.Preproc",
    "regexp": "Literal.String.Regex",
}


def pygments_lexer(parser: Parser[object], name: str, *, switches: Iterable[str] = ()) -> "type[Lexer]":
    """A Pygments lexer class for the language called `name`. It needs the `highlight` extra."""
    try:
        from pygments.lexer import Lexer
        from pygments.token import Whitespace, string_to_tokentype
    except ModuleNotFoundError:
        raise ModuleNotFoundError('colours need the "highlight" extra: pip install pygments') from None
    language_of(parser)  # refuses a parser of tokens now, and not while a page is being built
    on = switch_names(switches)
    styles = {kind: string_to_tokentype(style) for kind, style in _STYLES.items()}

    def get_tokens_unprocessed(_: Lexer, text: str) -> Iterator[tuple[int, Any, str]]:
        end = 0
        for kind, span in syntax_tree(parser, text, switches=on).tokens:
            if span.start > end:
                yield end, Whitespace, text[end : span.start]
            yield span.start, styles.get(kind, styles["name"]), span.text
            end = span.end
        if end < len(text):
            yield end, Whitespace, text[end:]

    members = {"name": name, "aliases": [name.lower()], "get_tokens_unprocessed": get_tokens_unprocessed}
    return type("GrammarLexer", (Lexer,), members)
