import pytest

import languages
from indentation import GrammarError, peek, seq
from layouts import Lexer, aligned, block, commit, one_line
from lowered import error, parse

lex = Lexer()
name, symbol = lex.identifier(), lex.symbol
port = lex.integer().validate(lambda number: "a port is below 65536" if number > 65535 else None)
setting = commit(lex.keyword("port"), port, otherwise=commit(lex.keyword("host"), name, otherwise=lex.line()))
settings = aligned(one_line(setting))


def test_only_a_line_without_a_sign_reaches_the_catch_all():
    assert parse(lex, settings, "port 80\nhost a\nports 1 2") == [80, "a", "ports 1 2"]
    assert error(lex, settings, "host 1").startswith("1:6: unexpected `1`; expected a name")


def test_a_refusal_is_heard():
    found = languages.error_of(lex.document(settings), "any thing\nport 80000\n")
    assert (found.line, found.column, found.reason) == (2, 6, "a port is below 65536")


def test_recovery_leaves_out_the_committed_line():
    value, errors = lex.document(aligned(name >> block(setting))).parse_recovering("a\n  port 80000\n  x y\n  port 1")
    assert (value, [found.reason for found in errors]) == ([["x y", 1]], ["a port is below 65536"])


def test_a_parser_that_reads_its_own_sign():
    line = commit(peek(lex.keyword("port")), seq(name, port), otherwise=lex.line())
    assert parse(lex, aligned(line), "port 1\nb c") == [("port", 1), "b c"]
    assert error(lex, aligned(line), "port c").startswith("1:6:")


def test_an_optional_part_does_not_leave_its_sign_to_what_follows():
    item = aligned(seq(name, commit(symbol("="), port), lex.rest_of_line()))
    assert parse(lex, item, "a = 1 x\nb y") == [("a", 1, "x"), ("b", None, "y")]
    assert error(lex, item, "a = x").startswith("1:5:")


def test_each_separator_commits():
    item = aligned(seq(name, commit(symbol(","), name, many=True), lex.rest_of_line()))
    assert parse(lex, item, "a, b, c !\nd") == [("a", ["b", "c"], "!"), ("d", [], "")]
    assert error(lex, item, "a, b, !").startswith("1:7:")


def test_a_sign_that_layout_gives_to_another_item_does_not_commit():
    item = seq(name, commit(symbol("-"), name)) | symbol("-") >> port
    assert parse(lex, aligned(item), "a\n- 1") == [("a", None), 1]


def test_many_has_no_otherwise():
    with pytest.raises(GrammarError, match="not both"):
        commit(symbol(","), name, many=True, otherwise=name)
