import operator

import pytest

import indentation as i
import layouts as lay
import lowered
from layouts import Lexer, aligned, block

lex = Lexer(
    line_comment="#",
    block_comment=("(*", "*)"),
    nested_comments=True,
    continuation="\\",
    reserved=["if", "elif", "else", "end"],
    operators=["<", "<=", "<<", "=", "=="],
)
name, colon, sym = lex.identifier(), lex.symbol(":"), lex.symbol


def parse(parser, text, lex=lex):
    return lowered.parse(lex, parser, text)


def error(parser, text):
    return lowered.error(lex, parser, text)


def test_words():
    assert parse((lex.keyword("if").result(1) | name).many(), "iffy if if_ größe") == ["iffy", 1, "if_", "größe"]
    assert "unexpected `else`; expected a name" in error(name, "else")
    lisp = Lexer(name_part=r"[\w-]", reserved="let")
    assert parse((lisp.symbol("let").result(1) | lisp.identifier()).many(), "let let-go", lisp) == [1, "let-go"]


def test_operators_match_longest():
    assert parse(lex.operator().many(), "<<<= ===") == ["<<", "<=", "==", "="]
    assert "unexpected `<=`" in error(sym("<") >> sym("="), "<=")


def test_numbers():
    assert parse(lex.number(signed=True).many(), "007 -1_000 0xff 0b11 1.5 +2e3") == [7, -1000, 255, 3, 1.5, 2000.0]
    for text in ("12ab", "1.5x", "9" * 5000):
        assert "expected a number" in error(lex.number(), text)
    assert "expected a whole number" in error(lex.integer(), "1.5")


def test_strings():
    assert parse(lex.string("\"'").many(), r""" "a\n\"#" 'b"\'' "\x41\u00e9\ud83d\ude00\U0001F600\\n" """) == [
        'a\n"#',
        "b\"'",
        "Aé😀😀\\n",
    ]
    assert error(lex.string(), r'"a\\\q"').startswith("1:5: unexpected `\\`; expected a known escape")
    assert error(lex.string(), r'"\U00110000"').startswith("1:2")
    assert error(name >> lex.string(), 'a "b\\"\n"').startswith("1:3: this string is never closed")


def test_comments():
    section = aligned(i.seq(name << colon, block(name, new_line=True)))
    assert parse(section, "(* a *)\na: (* b (* c *)\n*)\n  x # (*\n  y") == [("a", ["x", "y"])]
    assert error(section, "a:\n  x (* (* *)\n").startswith("2:5: this comment is never closed")
    assert error(section, " (*").startswith("1:2: this comment is never closed")
    lua = Lexer(line_comment="--", block_comment=("--[[", "]]"))
    assert parse(lua.identifier().many(), "a --[[ --[[\n ]] b -- c", lua) == ["a", "b"]


def test_line_continuation():
    lines = aligned(lay.one_line(name.at_least(1)))
    assert parse(lines, "  a \\\nb \\\r\n  c # \\\n  d") == [["a", "b", "c"], ["d"]]
    assert parse(aligned(name.at_least(1)), "a \\\nb\nc") == [["a", "b"], ["c"]]


def test_kinds_of_block():
    def section(**options):
        return aligned(i.seq(name << colon, block(name, **options)))

    assert parse(section(), "a: x\n   y") == [("a", ["x", "y"])]
    assert "expected a new line" in error(section(new_line=True), "a: x")
    assert parse(section(empty=True, new_line=True), "a:\nb:\n x\nc:") == [("a", []), ("b", ["x"]), ("c", [])]
    assert parse(section(by=2), " a:\n   x\n   y") == [("a", ["x", "y"])]
    assert "`x` is in column 4; it should be in column 3, for the block of `a`" in error(section(by=2), "a:\n   x")


statement = i.forward("statement")
body = colon >> lay.suite(statement)
conditional = i.seq(
    sym("if") >> name,
    body,
    lay.clause(sym("elif") >> i.seq(name, body)).many(),
    lay.clause(sym("else") >> body).optional(),
)
call = i.seq(name, lay.brackets(sym("("), name.many(), sym(")")).optional()).combine(
    lambda f, xs: [f, *xs] if xs else f
)
statement.become(lay.one_line(conditional | i.seq(name << sym("="), call) | call))
program = aligned(statement)


def test_elif_attaches_to_the_if_on_its_column():
    inner = ("b", ["x"], [], None)
    assert parse(program, "if a:\n  if b:\n    x\nelif c: y\nelse:\n  z") == [("a", [inner], [("c", ["y"])], ["z"])]
    assert parse(program, "if a:\n  if b: x\n  elif c: y") == [("a", [("b", ["x"], [("c", ["y"])], None)], [], None)]
    assert "`else` is in column 2; it should line up with `if` (column 1, line 1)" in error(
        program, "if a:\n  x\n else: y"
    )


def test_an_item_kept_to_one_line():
    assert parse(program, "x = f(a\nb)\ny") == [("x", ["f", "a", "b"]), "y"]
    assert error(program, "x = # why\n  y").startswith("1:4: unexpected end of line; expected a name")
    assert error(program, "if a:\nx").startswith("2:1: `x` is in column 1; it should be indented more than `if`")
    assert "unexpected indent" in error(program, "if a: x\n      y")


def test_go_and_stop_nest():
    go = i.forward("go")
    go.become(sym("GO") >> block(go, empty=True) << lay.clause(sym("STOP")))
    assert parse(aligned(go), "GO\n  GO\n  STOP\nSTOP") == [[[]]]
    assert "line up with `GO` (column 3, line 2)" in error(aligned(go), "GO\n  GO\nSTOP\nSTOP")


def test_a_line_at_the_margin_ends_the_block():
    assert parse(aligned(i.seq(name, block(name, empty=True))), "a\n  b\nc") == [("a", ["b"]), ("c", [])]


def test_a_block_that_half_matches_leaves_no_trace():
    parser = aligned(i.seq(name, block(name) << sym("end") | name.many()))
    assert error(parser, "a\n  b\n  ?").startswith("3:3")
    assert parse(parser, "a\n    b\n    c\n  d\ne") == [("a", ["b", "c", "d"]), ("e", [])]


def test_line_fold_inside_one_line():
    parser = aligned(lay.one_line(name << colon) + name.result("") | lay.one_line(lay.line_fold(name.at_least(1))))
    assert parse(parser, "a b\n    c\n  d\ne") == [["a", "b", "c", "d"], ["e"]]


def test_margin_and_hanging():
    directive = lay.at_margin(sym("%") >> name)
    assert parse(aligned(name >> block(directive.tag("%") | name)), "a\n  b\n% c\n  d") == [["b", ("%", "c"), "d"]]
    assert "should be in column 1" in error(directive, " % c")
    assert parse(aligned(name >> lay.hanging(name >> lay.clause(sym("end")))), "a b\n  end") == ["end"]


def test_bullets_let_their_content_set_the_column():
    items = lay.bullets(sym("-"), aligned(i.seq(name << colon, lex.integer()), min=1))
    assert parse(items, "- a: 1\n  b: 2\n-   c: 3\n    d: 4") == [[("a", 1), ("b", 2)], [("c", 3), ("d", 4)]]
    assert "line up with `a` (column 3, line 1)" in error(items, "- a: 1\n   b: 2")


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("unit", ["  ", "\t"])
def test_raw_block(newline, unit):
    text = 'a: | # why\n>># kept (*\n\n>>>"deeper\n\n># dropped\nb: |\nc: |\n>x'.replace(">", unit).replace(
        "\n", newline
    )
    expected = [("a", f'# kept (*\n\n{unit}"deeper\n'), ("b", ""), ("c", "x\n")]
    assert parse(aligned(i.seq(name << colon, lex.raw_block("|"))), text) == expected


def test_blocks_work_inside_brackets():
    parser = aligned(name >> lay.brackets(sym("["), aligned(i.seq(name, block(name))), sym("]")))
    assert parse(parser, "  a [\nb\n c\n d\n]") == [[("b", ["c", "d"])]]


def test_haskell_block_in_another_language():
    tree = i.forward("tree")
    tree.become(i.seq(name, (colon >> lay.haskell_block(tree, sym("{"), sym(";"), sym("}"))).optional()))
    expected = ("a", [("b", None), ("c", []), ("d", None)])
    for text in ("a: b\n   c:\n   d", "a: {\nb;; c: {}; d; }", "a:\n b; c:\n ; d"):
        assert parse(i.align(tree), text) == expected
    assert "never closed" in error(tree, "a: { b")


def test_haskell_block_in_its_parents_column():
    def do(**options):
        return aligned(name >> colon >> lay.haskell_block(name, sym("{"), sym(";"), sym("}"), **options))

    assert parse(do(relation=i.GE), "a:\nb\nc") == [["b", "c"]]
    assert parse(do(), "a:\nb:") == [[], []]


def test_precedence():
    def op(text):
        return Lexer().symbol(text).result(lambda *operands: f"({text} {' '.join(operands)})")

    levels = [
        [lay.postfix(op("!")), lay.prefix(op("-")), lay.prefix(op("~"))],
        [lay.infix_right(op("^"))],
        [lay.infix_left(op("+")), lay.infix_left(op("-"))],
        [lay.infix_none(op("<")), lay.infix_none(op("<="))],
    ]
    expression = lay.precedence(name, levels)
    assert parse(expression, "-~a!! ^ b ^ c - d + e <= f") == "(<= (+ (- (^ (- (~ (! (! a)))) (^ b c)) d) e) f)"
    assert error(expression, "a < b < c").startswith("1:7: unexpected `<`")


def test_long_chains():
    minus, text = sym("-").result(operator.sub), "1" + " - 1" * 100_000
    assert lay.chainl(lex.regex("1").map(int), minus).parse(text) == -99_999
    assert lay.chainr(lex.regex("1").map(int), minus).parse(text) == 1
