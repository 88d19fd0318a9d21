"""Literate Haskell in Markdown, as markdown-unlit reads it."""

import re
from collections.abc import Sequence

_FENCE = re.compile(r"([ \t]*)(`{3,}|~{3,})([^`]*)")


def code_in_markdown(text: str, selectors: Sequence[str]) -> str:
    """The fenced blocks whose classes fit a selector, such as `haskell+!ignore`. Lines keep their numbers."""
    program: list[str] = []
    opening: re.Match[str] | None = None
    is_code = False
    for line in re.split(r"\r\n?|\n", text.removeprefix("\ufeff")):
        fence = _FENCE.fullmatch(line)
        if opening is None and fence:
            opening, is_code = fence, _is_selected(fence[3], selectors or ["haskell+!ignore"])
        elif opening and fence and fence[2].startswith(opening[2]):
            opening = None
        elif opening and is_code:
            program.append(line.removeprefix(opening[1]))
            continue
        program.append("")
    return "\n".join(program)


def _is_selected(info: str, selectors: Sequence[str]) -> bool:
    classes = re.findall(r"[^\s{}.]+", info)
    return any(
        all((name.removeprefix("!") in classes) != name.startswith("!") for name in selector.split("+"))
        for selector in selectors
    )
