"""JSON, which has no layout, in four libraries. All share the token patterns and the conversion of strings."""

import json
import random
from collections.abc import Callable
from typing import Any

import parsy

from indentation import ANY, Forward, forward, position, seq
from layouts import Lexer

STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"'
NUMBER = r"-?[0-9]+(?:\.[0-9]+)?"
CONSTANTS = {"true": True, "false": False, "null": None}
Parse = Callable[[str], object]


def unquote(text: str) -> str:
    return str(json.loads(text)) if "\\" in text else text[1:-1]


def number(text: str) -> float:
    return float(text) if "." in text else int(text)


def ours(check_columns: bool) -> Parse:
    lex = Lexer()
    value: Forward[object] = forward("value")
    string, comma = lex.regex(STRING).map(unquote), lex.symbol(",")
    array = lex.symbol("[") >> value.sep_by(comma) << lex.symbol("]")
    pairs = lex.symbol("{") >> seq(string << lex.symbol(":"), value).sep_by(comma) << lex.symbol("}")
    constant = lex.regex("true|false|null").map(CONSTANTS.get)
    value.become(string | lex.regex(NUMBER).map(number) | pairs.map(dict) | array | constant)
    return lex.document(value if check_columns else position(ANY, value)).parse


def with_parsy() -> Parse:
    def lexeme(pattern: str) -> Any:
        return parsy.regex(rf"({pattern})\s*", group=1)

    value = parsy.forward_declaration()
    string, comma = lexeme(STRING).map(unquote), lexeme(",")
    array = lexeme(r"\[") >> value.sep_by(comma) << lexeme(r"\]")
    pairs = lexeme("{") >> parsy.seq(string << lexeme(":"), value).sep_by(comma) << lexeme("}")
    constant = lexeme("true|false|null").map(CONSTANTS.get)
    value.become(string | lexeme(NUMBER).map(number) | pairs.map(dict) | array | constant)
    parse: Parse = value.parse
    return parse


def with_lark() -> Parse:
    from lark import Lark, Transformer

    grammar = f"""
    ?start: string | NUMBER -> number | CONSTANT -> constant
          | "[" (start ("," start)*)? "]" -> array | "{{" (pair ("," pair)*)? "}}" -> pairs
    pair: string ":" start
    string: STRING
    STRING: /{STRING}/
    NUMBER: /{NUMBER}/
    CONSTANT: /true|false|null/
    %ignore /\\s+/
    """

    class Values(Transformer[Any, Any]):
        array, pairs, pair = list, dict, tuple

        def string(self, children: list[Any]) -> object:
            return unquote(children[0])

        def number(self, children: list[Any]) -> object:
            return number(children[0])

        def constant(self, children: list[Any]) -> object:
            return CONSTANTS[children[0]]

    return Lark(grammar, parser="lalr", transformer=Values()).parse


def with_pe(machine: str) -> Parse:
    import pe
    from pe.actions import Capture, Pack

    grammar = r"""
    Value    <- (String / Number / Pairs / Array / Constant) Space
    Pairs    <- "{" Space (Pair ("," Space Pair)*)? "}"
    Pair     <- String Space ":" Space Value
    Array    <- "[" Space (Value ("," Space Value)*)? "]"
    String   <- ["] (!["\\] .)* ("\\" . (!["\\] .)*)* ["]
    Number   <- "-"? [0-9]+ ("." [0-9]+)?
    Constant <- [a-z]+
    Space    <- [ \t\r\n]*
    """
    actions: dict[str, Any] = {"Pairs": Pack(dict), "Pair": Pack(tuple), "Array": Pack(list)}
    actions |= {"String": Capture(unquote), "Number": Capture(number), "Constant": Capture(CONSTANTS.get)}
    parser: Any = pe.compile(grammar, actions=actions, parser=machine, ignore=None, flags=pe.OPTIMIZE)
    return lambda text: parser.match(text, flags=pe.NONE).value()


def sample(records: int) -> str:
    rng = random.Random(0)

    def record(index: int) -> object:
        place = {"x": round(rng.uniform(-90, 90), 2), "y": rng.randrange(1000)}
        tags = [f"tag {rng.randrange(50)}" for _ in range(rng.randrange(4))]
        return {
            "id": index,
            "name": f"item {index}",
            "live": rng.random() < 0.5,
            "note": None,
            "at": place,
            "tags": tags,
        }

    return json.dumps([record(index) for index in range(records)], indent=2)
