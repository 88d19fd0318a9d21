"""The everyday part of YAML: mappings, lists, `[a]`, `{a: b}`, quotes and `|` text. Run it on files to get JSON.

What it reads, it reads as YAML 1.2 does. It refuses the rest, which `yaml12` reads.
"""

import re
import sys

from indentation import GT, Forward, Parser, between, eof, forward, indent, line_start, seq
from layouts import Lexer, aligned, same_line, unique_keys

CONSTANTS = {"true": True, "false": False, "null": None, "~": None}
SPACE = r"(?![^ \t\r\n])"
MARKER = rf"(?<![^\r\n\ufeff])(?:---|\.\.\.){SPACE}"

# A comment needs a space before it.
lex = Lexer(line_comment=re.compile(r"(?<![^ \t\r\n\ufeff])#"), whitespace=" \r\n", indent_with_tabs=False)


def lacking(pattern: str, what: str) -> Parser[str]:
    return lex.regex(pattern).validate(lambda _: f"mini_yaml has no {what}; use yaml12")


def words(stops: str = "") -> Parser[object]:
    """Unquoted text, up to a comment, the end of the line, a `:` before a space, or one of `stops`."""
    safe = rf"[^\0- \x7f\ufeff{stops}]"
    first = rf"""(?![][{{}},#&*!|>'"%@`]|[-?](?!{safe})|{MARKER})"""
    char = rf"(?:(?!:){safe}|:(?={safe}))"
    return lex.regex(rf"{first}{char}+(?:[ \t]+(?!#){char}+)*").validate(check_number).map(scalar)


def check_number(text: str) -> str | None:
    odd = re.fullmatch(r"[-+]?(\.(inf|Inf|INF|nan|NaN|NAN)|[0-9]{1000,})|0x[0-9a-fA-F]+|0o[0-7]+", text)
    return "mini_yaml has only ordinary decimal numbers; use yaml12" if odd else None


def scalar(text: str) -> object:
    if re.fullmatch(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?", text):
        return int(text) if text.lstrip("+-").isdigit() else float(text)
    return CONSTANTS.get(text.lower(), text) if text in (text.lower(), text.title(), text.upper()) else text


def check_literal(text: str) -> str | None:
    return "an empty line here has more spaces than the text below it" if text.lstrip("\n").startswith(" ") else None


def clip(text: str, last_break: str) -> str:
    lines = text.rstrip("\n")
    return lines + last_break if lines else ""


# Each of these fails, with a reason.
other_syntax = (
    lacking("[&*!%]", "anchors, aliases, tags or directives")
    | lacking(r">|\|[-+1-9]", "blocks of text but `|`")
    | lacking(rf"\?{SPACE}|{MARKER}", "`?` keys or streams of documents")
    | lacking(r"\t", "tabs between tokens")
    | lacking(r"""(['"])(?:(?!\1).)*\n""", "quotes that stay open on their line")
)

nested: Forward[object] = forward("nested")
flow: Forward[object] = forward("flow")
comma, colon = lex.symbol(","), same_line(lex.regex(f":{SPACE}"))
escaped_apostrophe = lex.regex(r""""(?:[^"\\]|\\[^'])*\\'""")  # the kit's strings know it, but YAML does not
quoted = escaped_apostrophe.should_fail() >> lex.string('"') | lex.string("'", escapes="doubled")

flow_scalar = quoted | words(r",\[\]{}")
flow_pairs = unique_keys(seq(flow_scalar.with_span() << colon, flow).sep_by(comma))
flow_list = between(lex.symbol("["), flow.sep_by(comma), lex.symbol("]"))
collection = flow_list | between(lex.symbol("{"), flow_pairs, lex.symbol("}"))
flow.become((collection | flow_scalar | other_syntax).desc("a value"))

literal = lex.raw_block(lex.regex(rf"\|{SPACE}") << line_start, keep_blank_lines=True, until=lex.regex(MARKER))
last_break = (lex.tight.skip() >> eof).result("").optional("\n")  # the input may end without one
clipped = seq(literal.validate(check_literal), last_break).combine(clip)
one_line_of_words = words() << (line_start >> lacking(".", "unquoted text over several lines")).optional()
inline = (clipped | quoted | collection | one_line_of_words | other_syntax).desc("a value")

indented = indent(GT, nested)
items = aligned(lex.regex(f"-{SPACE}") >> (indented | inline).optional(), min=1)
value = (line_start >> (indented | items) | inline).optional()  # a list may stand in the column of its key
key = (quoted | words() | other_syntax).desc("a key")
nested.become(items | unique_keys(aligned(seq(key.with_span() << colon, value), min=1)))
config = lex.document((lex.regex(f"(?={MARKER})---") << line_start).optional() >> (indented | inline).optional())

if __name__ == "__main__":
    from yaml12 import json_output

    sys.exit(json_output.main("mini_yaml.py", lambda text: [config.parse(text)], [".yaml", ".yml"]))
