"""Telling what is meant for CPP from Haskell."""

import re

_NAMES = "if|ifdef|ifndef|elif|elifdef|elifndef|else|endif|define|undef|include|error|warning|pragma|line"

# In the traditional mode the `#` must be in column 1. `# 12 "file"` is short for `#line`.
DIRECTIVE = rf"(?<![^\r\n\ufeff])#[ \t]*+(?P<directive>(?:{_NAMES})\b|(?<=[ \t])[0-9]+(?= \")|(?=[\r\n]))"

_QUASI_QUOTE = r"\[(?![edtp]\|)[\w.']++\|(?s:.*?)(?:\|\]|\Z)"
_HASKELL = r"""\{-|--[^\r\n]*|"{3}(?s:.*?)(?:"{3}|\Z)|'\\?"'|"(?:[^"\\\r\n]|\\\s++\\|\\.)*+"""
_COMMENT_MARK = r"\{-|-\}"


def first_directive(text: str, quasi_quotes: bool) -> re.Match[str] | None:
    """The first directive that is not inside a Haskell comment, string or quasi-quote."""
    if "\n#" not in text and not text.lstrip("\ufeff").startswith("#"):
        return None
    outside = re.compile(f'{DIRECTIVE}|{_HASKELL}"?' + (f"|{_QUASI_QUOTE}" if quasi_quotes else ""))
    inside = re.compile(_COMMENT_MARK)
    index = depth = 0
    while token := (inside if depth else outside).search(text, index):
        if token.lastgroup and token["directive"]:
            return token
        depth += (token[0] == "{-") - (token[0] == "-}")
        index = token.end()
    return None


def macro_from_header(original: str, preprocessed: str, index: int) -> str | None:
    """In a module that includes a header, a name on the line of `index` that is written as macros are."""
    if not re.search(r"^#[ \t]*include", original, re.MULTILINE):
        return None
    line = preprocessed[preprocessed.rfind("\n", 0, index) + 1 :].partition("\n")[0]
    name = re.search(r"\b[A-Z][A-Z0-9_]{2,}\b", line)
    return name[0] if name else None
