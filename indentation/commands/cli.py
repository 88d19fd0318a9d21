"""The `indentation` command."""

import argparse
import re
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import BinaryIO

from .. import __version__, formal
from ..console import add_encoding_option, argument_parser, for_each_file, printable, run_command
from ..files import parse_file
from ..formal import Grammar, GrammarError
from ..formal.notation import QUOTED, read_relation, read_terminal
from ..lowering import lower, sketch
from ..parser import Parser
from .loading import is_reference, load
from .parsing import FORMATS, parse
from .serving import serve

EXAMPLES = """\
GRAMMAR is a grammar file, - for standard input, or module:parser.
The module may be the path of a .py file. parse and serve take only module:parser.

examples:
  indentation parse tasks:tasks build.tasks --format tree
  indentation serve tasks:tasks
  indentation check outline.peg
  indentation show haskell_subset:module
  indentation eliminate outline.peg --method paper --steps
  indentation run outline.peg name@1 name@3 name@1 --trace
  indentation diagram outline.peg -o outline.html
"""
_TOKEN = re.compile(rf"\s*(?:({QUOTED})|(\S+))@([0-9]{{1,9}})(?!\S)\s*")


def main(arguments: Sequence[str] | None = None) -> int:
    return run_command(lambda: _dispatch(arguments))


def _dispatch(arguments: Sequence[str] | None) -> int:
    parser = _arguments()
    options, extra = parser.parse_known_args(arguments)
    try:
        # argparse cannot take a list of positionals that follows an option.
        if options.action is _run and not any(word.startswith("--") for word in extra):
            options.tokens += map(_tokens, extra)
        elif extra:
            parser.error(f"unrecognized arguments: {printable(' '.join(extra))}")
    except argparse.ArgumentTypeError as error:
        parser.error(str(error))
    action: Callable[[argparse.Namespace], int] = options.action
    try:
        return action(options)
    except GrammarError as error:
        error.path = error.path or options.grammar
        raise


def _arguments() -> argparse.ArgumentParser:
    parser = argument_parser("indentation", __version__, "Try, serve, check, transform and draw grammars.", EXAMPLES)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, action: Callable[[argparse.Namespace], int], example: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(
            name, help=action.__doc__, description=action.__doc__, epilog=f"example: indentation {name} {example}"
        )
        if action in (parse, serve):
            sub.add_argument("grammar", metavar="MODULE:PARSER", help="the module may be the path of a .py file")
        else:
            count = "+" if action is _check else None
            sub.add_argument("grammar", metavar="GRAMMAR", nargs=count, help="a file, - or module:parser")
        sub.set_defaults(action=action)
        sub.add_argument(
            "--switch", metavar="NAME", action="append", help="for module:parser, a switch that is on; may be repeated"
        )
        if action is not serve:
            add_encoding_option(sub)
        return sub

    trial = command("parse", parse, "tasks:tasks build.tasks --format tree")
    trial.add_argument("files", metavar="FILE", nargs="+", help="a file, a folder, or - for standard input")
    trial.add_argument("--format", choices=FORMATS, default="value", help="what to print (default: value)")
    trial.add_argument("--suffix", action="append", help="of the files to read in a folder; may be repeated")
    command("serve", serve, "tasks:tasks")
    check = command("check", _check, "outline.peg grammars/")
    check.add_argument("--clause-0", action="store_true", help="use the stricter well-formedness of section 3.5")
    command("show", _show, "haskell_subset:module")
    eliminate = command("eliminate", _eliminate, "outline.peg --mode '>=' --method paper")
    eliminate.add_argument("--method", choices=["compact", "paper"], default="compact")
    eliminate.add_argument("--steps", action="store_true", help="print the grammar after each stage")
    run = command("run", _run, "outline.peg name@1 name@3 --trace")
    run.add_argument("tokens", metavar="TOKEN", nargs="*", type=_tokens, help='terminal@column, or "two words"@column')
    run.add_argument("--trace", action="store_true", help="print each step of the derivation")
    run.add_argument("--strict", action="store_true", help="use the strict semantics of section 3.1")
    for sub in (eliminate, run):
        sub.add_argument("--mode", type=_relation, default=formal.GT, help="the initial token mode (default: >)")
    diagram = command("diagram", _diagram, "outline.peg -o outline.html")
    diagram.add_argument("-o", "--output", metavar="FILE", help="where to write the page (default: standard output)")
    return parser


def _relation(text: str) -> formal.Relation:
    try:
        return read_relation(text)
    except GrammarError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _tokens(text: str) -> list[formal.Token]:
    tokens, position = [], 0
    while position < len(text.rstrip()):
        if not (match := _TOKEN.match(text, position)):
            raise argparse.ArgumentTypeError(
                f"{text[position:].split()[0]!r} is not a token; write terminal@column, as in a@2"
            )
        try:
            tokens.append(formal.Token(match[2] or read_terminal(match[1]), int(match[3])))
        except GrammarError as error:
            raise argparse.ArgumentTypeError(str(error)) from None
        position = match.end()
    return tokens


def _load(source: str | BinaryIO, options: argparse.Namespace, opaque_parts: bool = False) -> Grammar:
    if not isinstance(source, str) or not is_reference(source):
        return parse_file(Grammar.parse, sys.stdin.buffer if source == "-" else source, encoding=options.encoding)
    found = load(source)
    if isinstance(found, Parser):
        switches = options.switch or (None if options.action is _check else ())
        return sketch(found, switches) if opaque_parts else lower(found, switches=switches or ()).grammar
    if isinstance(found, Grammar):
        return found
    raise GrammarError(f"this is a {type(found).__name__}, not a Parser or a Grammar")


def _check(options: argparse.Namespace) -> int:
    """say whether grammars are well-formed, and lint parsers; folders are searched for .peg files"""

    def verdict(source: str | BinaryIO, one_of_many: bool) -> str:
        formal.check(_load(source, options, opaque_parts=True), clause_0=options.clause_0)
        if isinstance(source, str) and is_reference(source) and isinstance(parser := load(source), Parser):
            for finding in parser.lint():
                print(f"{printable(source)}: warning: {finding}", file=sys.stderr)
        return f"{printable(getattr(source, 'name', str(source)))}: well-formed\n"

    return for_each_file(options.grammar, [".peg"], verdict)


def _show(options: argparse.Namespace) -> int:
    """print the grammar in the formal notation"""
    print(_load(options.grammar, options), end="")
    return 0


def _eliminate(options: argparse.Namespace) -> int:
    """print an equivalent grammar with no align and no position, to be run in mode ="""
    grammar = _load(options.grammar, options)
    if not options.steps:
        print(formal.eliminate(grammar, options.mode, options.method), end="")
        return 0
    print(f"# the input (size {grammar.size})\n{grammar}", end="")
    for title, stage in formal.elimination_steps(grammar, options.mode, options.method):
        print(f"\n# after {title} (size {stage.size})\n{stage}", end="")
    return 0


def _run(options: argparse.Namespace) -> int:
    """run the reference semantics on tokens; exit 1 if the start rule fails"""
    grammar = _load(options.grammar, options)
    tokens = [token for group in options.tokens for token in group]

    def show(state: formal.State | None) -> str:
        if state is None:
            return "fails"
        flag = "up" if state.aligned else "down"
        return f"consumed {state.consumed} of {len(tokens)}, baselines {state.baselines}, flag {flag}"

    def trace(step: formal.Step) -> None:
        name = str(step.expression) if step.expression.size < 12 else f"({type(step.expression).__name__.lower()})"
        print(f"{'  ' * min(step.depth, 30)}{name}  in mode {step.mode}: {show(step.before)} => {show(step.after)}")

    result = formal.run(grammar, tokens, options.mode, strict=options.strict, trace=trace if options.trace else None)
    print(show(result))
    return int(result is None)


def _diagram(options: argparse.Namespace) -> int:
    """write railroad diagrams as one HTML page"""
    try:
        from .diagram import page
    except ModuleNotFoundError:
        raise OSError('diagrams need the "diagram" extra: pip install railroad-diagrams') from None
    html = page(_load(options.grammar, options, opaque_parts=True), options.grammar)
    if options.output:
        Path(options.output).write_text(html, encoding="ascii")
    else:
        print(html, end="")
    return 0
