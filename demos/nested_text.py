"""NestedText (nestedtext.org): dictionaries, lists and strings, with no quotes or escapes. Run it on files for JSON."""

import sys

from indentation import Forward, Parser, between, forward, seq
from layouts import Lexer, aligned, at_margin, hanging, unique_keys

lex = Lexer(line_comment="#", whitespace=" \t\r\n", indent_with_tabs=False)
tight = lex.tight  # within a line, spaces and `#` are text
node: Forward[object] = forward("node")
inline: Forward[object] = forward("inline")

# Lists and dictionaries on one line
comma, colon = tight.symbol(","), tight.symbol(":")
blanks = tight.regex(r"[^\S\r\n]*")
list_item = blanks >> inline << blanks | tight.regex(r"[^][{},\r\n]*").map(str.strip)
word = tight.regex(r"[^][{},:\r\n]*").map(str.strip)
pairs = unique_keys(seq(blanks >> word.with_span() << colon, blanks >> inline << blanks | word).sep_by(comma))
inline_list = between(tight.symbol("["), list_item.sep_by(comma), tight.symbol("]"))
inline.become(tight.symbol("[]").map(lambda _: []) | inline_list | between(tight.symbol("{"), pairs, tight.symbol("}")))

# Lines, which start with a tag
NO_VALUE = "a key that starts with `:` needs an indented value below it"
NO_TAG = "this line needs a key with `: ` after it, or `- ` or `> ` before it"
TAG_END = r"(?: |(?![^\r\n]))"
dash, quote, key_part = (tight.regex(tag + TAG_END).desc(f"`{tag}`") for tag in "->:")
UNTAGGED = rf"(?![->:]{TAG_END}|[\s[{{])"
key = tight.regex(rf"{UNTAGGED}([^\r\n]+?):{TAG_END}", group=1).map(str.rstrip).desc("a key")
key |= key.should_fail() >> tight.regex(rf"{UNTAGGED}[^\r\n]+").validate(lambda _: NO_TAG)
line_end = tight.regex(r"(?![^\r\n])").desc("end of line") >> lex.skip()
text = lex.rest_of_line(strip=False)

value = line_end >> hanging(node) | text
string: Parser[object] = aligned(quote >> text, min=1).map("\n".join)
long_key = aligned(key_part >> text, min=1).map("\n".join)
long_entry = seq(long_key.with_span(), hanging(node).optional())
entry = seq(key.with_span(), value) | long_entry.validate(lambda pair: NO_VALUE if pair[1] is None else None)
node.become(string | aligned(dash >> value, min=1) | unique_keys(aligned(entry, min=1)) | inline << blanks << line_end)
document = lex.document(at_margin(node).optional())


def load(text: str) -> object:
    """A dict, a list, a string, or None for an empty document."""
    return document.parse(text)


if __name__ == "__main__":
    from yaml12 import json_output

    sys.exit(json_output.main("nested_text.py", lambda text: [load(text)], [".nt"]))
