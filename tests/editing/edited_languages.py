"""Unlike languages, written as their authors would first write them, each with a sample."""

import re
from dataclasses import dataclass

from indentation import align, alt, between, forward, generate, line_start, seq, switch
from layouts import (
    Lexer,
    aligned,
    block,
    brackets,
    clause,
    infix_left,
    inner_suite,
    one_line,
    postfix,
    precedence,
    prefix,
    same_line,
    suite,
)


@dataclass
class Made:
    name: str
    parts: tuple


def made(name, *parts):
    return seq(*parts).combine(lambda *values: Made(name, values))


def game_script():
    """Like GDScript: tabs, a table of operators, lambdas in brackets, a switch and a `validate`."""
    lex = Lexer(
        line_comment="#",
        continuation="\\",
        reserved="func var if elif else while return pass and not await",
        operators="= == - -> -= + += < <=",
    )
    word, sign, name = lex.keyword, lex.symbol, lex.identifier()
    expression, statement = forward("expression"), forward("statement")

    def listed(opening, item, closing):
        return brackets(sign(opening), item.sep_by(sign(",")), sign(closing), keep_baseline=True)

    def binary(text):
        return infix_left(sign(text).result(lambda *operands: Made(text, operands)))

    function = made("lambda", word("func"), listed("(", name, ")"), sign(":") >> inner_suite(statement, sign(")")))
    atom = lex.number() | lex.string() | name | function | listed("[", expression, "]") | listed("(", expression, ")")
    after = listed("(", expression, ")") | sign(".") >> name
    before = sign("-") | word("not") | switch("await") >> word("await")
    levels = [
        [postfix(after.map(lambda part: lambda operand: Made("after", (operand, part))))],
        [prefix(before.map(lambda text: lambda operand: Made(text, (operand,))))],
        [binary("*")],
        [binary("+"), binary("-")],
        [binary("=="), binary("<"), binary("<=")],
        [binary("and")],
    ]
    expression.become(precedence(atom, levels).desc("an expression"))
    target = expression.validate(lambda value: None if isinstance(value, str | Made) else "this is no target")
    body = sign(":") >> suite(statement)
    variable = made("var", word("var"), name, (sign("=") >> expression).optional())
    branches = clause(seq(word("elif"), expression, body)).many(), clause(word("else") >> body).optional()
    statements = alt(
        variable,
        made("if", word("if"), expression, body, *branches).named("if"),
        made("while", word("while"), expression, body),
        made("return", word("return"), expression.optional()),
        word("pass"),
        made("assign", target, lex.operator("=", "+=", "-="), expression),
        expression,
    )
    statement.become(one_line(statements).desc("a statement"))
    returns = (sign("->") >> name.with_kind("type")).optional()
    method = made("func", word("func"), name, listed("(", name, ")"), returns, body).named("method")
    return lex.document(aligned(one_line(method | sign("@export").optional() >> variable)))


GAME = """\
# A player
@export var speed = 2.5 * 4
var names = ["a", "b"]

func move(step, limit) -> int:
\tvar far = step * speed  # so far
\tif far <= limit and not stopped:
\t\tposition.x += far
\t\twhile position.x < 0:
\t\t\tposition.x -= wrap(1,
\t\t\t\t2)
\telif far == 0: pass
\telse:
\t\ttimer.connect(func(event):
\t\t\tprint("late", event)
\t\t)
\treturn far + \\
\t\t1
"""


def functional():
    """Like Elm: `generate` and `bind`, left recursion, unfactored choices, and lines that run on."""
    lex = Lexer(
        line_comment="--",
        block_comment=("{-", "-}"),
        nested_comments=True,
        reserved="module let in case of if then else",
    )
    word, sign, name = lex.keyword, lex.symbol, lex.identifier()
    expression, total, call = forward("expression"), forward("total"), forward("call")
    atom = lex.integer() | lex.string() | name | between(sign("("), expression, sign(")"))
    call.become(made("call", call, atom) | atom)
    total.become(made("sum", total, lex.regex(r"\+\+?|\|>"), call) | call)
    definition = name.bind(lambda defined: made(defined, name.many(), sign("=") >> expression))

    @generate
    def case():
        yield word("case")
        subject = yield expression
        yield word("of")
        return subject, (yield block(seq(atom, sign("->") >> expression)))

    let = made("let", word("let") >> block(definition), word("in") >> expression)
    condition = word("if") >> expression, word("then") >> expression
    expression.become(
        case | let | made("if", *condition, word("else") >> expression) | made("when", *condition) | total
    )

    @generate
    def module():
        title = yield align(word("module") >> name)
        return title, (yield aligned(definition))

    return lex.document(module)


FUNCTIONAL = """\
module Main

{- The {- nested -} start -}
update message model =
    case message of
        1 ->
            model + step 1 (2 + 3) + 4 -- more
        other ->
            let
                text = "a" ++ show other
                size n = n |> double
            in
            if empty text then size 0 else model

main = run update
"""


def markup():
    """Like Pug: tokens without kinds, running text, and raw blocks."""
    lex = Lexer(line_comment=re.compile("//-"))
    tight, node = lex.tight, forward("node")
    name = lex.regex(r"[a-z][-\w]*").desc("a tag")
    attributes = brackets(lex.symbol("("), seq(name, lex.symbol("=") >> lex.string()).many(), lex.symbol(")"))
    inserted = between(lex.symbol("#{"), name, tight.symbol("}"))
    text = same_line((inserted | tight.regex(r"[^#\r\n]+").with_kind("text")).many()) << lex.skip()
    children = line_start >> block(node, empty=True)
    tag = made(
        "tag", name, same_line(attributes).optional(), lex.raw_block(same_line(lex.symbol("."))) | seq(text, children)
    )
    each = made("each", lex.keyword("each"), name, lex.keyword("in"), name, children)
    node.become(each | lex.symbol("|") >> text | tag)
    return lex.document(aligned(node))


MARKUP = """\
//- A page
html
  body(class="wide" id="top")
    p Hello, #{user} and if 12
    ul
      each item in items
        li #{item}
    script.
      if (a) {
        b() //- not a comment
      }
    | the end
"""

game, elm, pug = game_script(), functional(), markup()
SAMPLES = {"game": (game, GAME), "elm": (elm, FUNCTIONAL), "pug": (pug, MARKUP)}
