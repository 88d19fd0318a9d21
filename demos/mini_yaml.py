"""A configuration format like YAML: mappings, lists, `[a, b]`, and `|` text. Run it on files to get JSON."""

import json
import re
import sys

from indentation import Forward, Parser, forward, line_start, parse_file, seq
from indentation.console import for_each_file, run_command
from layouts import Lexer, aligned, brackets, bullets, hanging, same_line

CONSTANTS = {"true": True, "false": False, "null": None}

lex = Lexer(line_comment="#")


def words(stops: str = "") -> Parser[str]:
    """Unquoted text, up to a comment, the end of the line, a `:` before a space, or one of `stops`."""
    char = rf"(?:[^\s:{stops}]|:(?=\S))"
    return lex.regex(rf"""(?![-|](?!\S)|["'\[]){char}+(?: +(?!#){char}+)*""")


def scalar(text: str) -> object:
    if re.fullmatch(r"-?[0-9]{1,100}(\.[0-9]+)?", text):
        return float(text) if "." in text else int(text)
    return CONSTANTS.get(text, text)


node: Forward[object] = forward("node")
flow: Forward[object] = forward("flow")

quoted = lex.string("\"'")
flow_list = brackets(lex.symbol("["), flow.sep_by(lex.symbol(",")), lex.symbol("]"))
flow.become((quoted | flow_list | words(r",\[\]").map(scalar)).desc("a value"))
inline = (lex.raw_block("|") | quoted | flow_list | words().map(scalar)).desc("a value")

items = bullets(lex.regex(r"-(?!\S)"), node)
# As in YAML, a list may stand in the column of its key.
value = same_line(inline) | line_start >> (hanging(node) | items).optional()
mapping = aligned(seq((quoted | words()).desc("a key") << lex.symbol(":"), value), min=1).map(dict)
node.become(items | mapping | inline)
config = lex.document(node.optional({}))

if __name__ == "__main__":
    sys.exit(
        run_command(
            lambda: for_each_file(sys.argv[1:], [".yaml"], lambda file, _: json.dumps(parse_file(config, file)) + "\n")
        )
    )
