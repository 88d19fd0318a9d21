"""Chapter 9: documents and streams, with the directives of chapter 6.8."""

import re

from indentation import ANY, Parser, Span, column, eof, indent, line_start, position, seq
from layouts import same_line

from .basics import AT_MARGIN, NS_CHAR, SPACE_NEXT, TAG_HANDLE, URI_CHAR, lex, marked, properties
from .block import block_in
from .block_scalars import with_indentation_indicator
from .nodes import Directive, Document, Node

_ARGUMENTS = {  # [86]-[95]
    "YAML": (r"1\.[0-9]+", "`%YAML` takes one version, from 1.0 to below 2.0"),
    "TAG": (f"{TAG_HANDLE} {URI_CHAR}+", "`%TAG` takes a handle, such as `!e!`, and a prefix"),
}


def _check_directives(directives: list[Directive]) -> tuple[str, Span] | None:
    seen = set()
    for name, arguments, span in directives:
        if name in _ARGUMENTS:  # others are reserved, and ignored
            pattern, reason = _ARGUMENTS[name]
            if not re.fullmatch(pattern, " ".join(arguments)):
                return reason, span
            subject = f"TAG {arguments[0]}" if name == "TAG" else name
            if subject in seen:
                return f"this document already has a `%{subject}`", span
            seen.add(subject)
    return None


def _marker(text: str) -> Parser[str]:
    return lex.regex(AT_MARGIN + re.escape(text) + SPACE_NEXT)


_directive_name = lex.regex(f"{AT_MARGIN}%({NS_CHAR}+)", group=1).desc("a directive")
_directive = seq(_directive_name, same_line(lex.regex(f"{NS_CHAR}+").many())).combine_with_span(Directive)  # [82]
_directives = _directive.many().validate(_check_directives)
_mark = lex.regex(f"{AT_MARGIN}\ufeff").desc("a byte-order mark")
_byte_order_mark = _mark.should_fail() | _mark  # [202] Optional, and never suggested by an error.
_start = _marker("---")  # [203]
_end = (_marker("...") << line_start).at_least(1)  # [204]-[205]

# [207]-[210] The root's indentation is -1, which is column 0. But libyaml and others, when they read and when they
# write, count a root's indentation indicator from 0, so this does too.
_root_text = with_indentation_indicator | marked(properties, with_indentation_indicator)
_root: Parser[Node] = indent(column(1), position(ANY, _root_text)) | indent(column(0), block_in)
_bare = (eof | _marker("...") | _directive_name).should_fail() >> _root.map(lambda root: Document([], root))
_explicit = _start >> _root.map(lambda root: Document([], root))
_any_document = seq(_directives, _start >> _root).combine(Document) | _start.should_fail() >> _bare

# [211] Only the first document, or one after `...`, can have directives or do without `---`.
_first = _byte_order_mark >> _any_document.at_most(1)
_later = _byte_order_mark >> (_end >> _first | _explicit.times(1))
stream: Parser[list[Document]] = lex.document(
    seq(_first, _later.many()).combine(lambda first, later: first + [one for some in later for one in some])
)
