"""Section 10.4 of the report: literate Haskell, in both styles."""

import re

from indentation import ParseError

from .preprocessor.recognising import DIRECTIVE
from .settings.options import Options


def program_in(text: str, options: Options) -> str:
    """The program in a literate source of any style. Raises ParseError."""
    tool = options.literate_tool
    if not (tool and "markdown-unlit" in tool) and re.search(r"(?<![^\r\n\ufeff])(?:>|[ \t]*\\begin\{code\})", text):
        return unlit(text)
    from .markdown import code_in_markdown

    program = code_in_markdown(text, options.literate_arguments)
    if program.strip():
        return program
    if tool:
        raise ParseError((), text, 0, reason=f"no code is found in this file, which is meant for `{tool}`")
    return unlit(text)


def unlit(text: str) -> str:
    """The program in a literate source. Every token keeps its line and column, and CPP's directives stay."""
    program: list[str] = []
    opened: int | None = None
    previous = "blank"
    has_directives = False
    for match in re.finditer(r"([^\r\n]*)(\r\n?|\n|\Z)", text.removeprefix("\ufeff")):
        line, ending = match.groups()
        kind = "blank"
        if opened is not None and not line.startswith(r"\end{code}"):
            program.append(line)
        elif opened is not None or line.strip() == r"\begin{code}":
            opened = match.start() if opened is None else None
        elif line.startswith(">"):
            kind = "program"
            program.append(" " + line[1:])
        elif previous == "continued" or (re.match(DIRECTIVE, line) and (has_directives or line[1].isalpha())):
            # Until a `#if` or the like has been seen, `# include` is a heading in the prose.
            kind, has_directives = "continued" if line.endswith("\\") else "blank", True
            program.append(line)
        elif line.strip() and not line.startswith("#!"):
            kind = "prose"
        if {kind, previous} == {"program", "prose"}:
            reason = "a program line is next to a comment line; put a blank line between them, or add the missing `>`"
            raise ParseError((), match.string, match.start(), reason=reason)
        previous = kind
        program.append(ending)
    if opened is not None:
        raise ParseError((), match.string, opened, reason=r"this `\begin{code}` is never closed")
    return "".join(program)
