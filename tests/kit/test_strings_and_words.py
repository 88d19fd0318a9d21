import pytest
from hypothesis import given
from hypothesis import strategies as st

import languages
from indentation import GrammarError, seq
from layouts import Lexer, aligned, one_line, unique_keys
from lowered import error, parse

lex = Lexer(line_comment="#")
name = lex.identifier()


def test_no_escapes_and_doubled_quotes():
    assert parse(lex, lex.string("'", escapes="none").many(), r"'C:\new\' ''") == ["C:\\new\\", ""]
    assert parse(lex, lex.string("'\"", escapes="doubled").many(), r"""'it''s ""\n' '''' """) == ['it\'s ""\\n', "'"]
    assert "never closed" in error(lex, lex.string("'", escapes="doubled"), "'a''")
    with pytest.raises(GrammarError, match="doubled"):
        lex.string(escapes=False)


@given(st.text("a'\"\\\n #"))
def test_any_text_can_be_quoted(text):
    doubled = "'" + text.replace("'", "''") + "'"
    assert lex.string("'", escapes="doubled", multiline=True).parse(doubled) == text
    escaped = '"""' + text.replace("\\", "\\\\").replace('"', '\\"') + '"""'
    assert lex.string('"""', multiline=True).parse(escaped) == text


def test_long_quotes():
    string = lex.string(['"', '"""'], multiline=True)
    assert parse(lex, string.many(), '"""a "b"\r\n\\\nc""" "" "d"') == ['a "b"\nc', "", "d"]
    assert error(lex, string.many(), '"""a\n"b').startswith('1:1: this `"""` is never closed')
    assert error(lex, string, '"""a\n\\q"""').startswith("2:1")


@pytest.mark.parametrize("item", [lambda parser: parser, one_line])
def test_the_token_after_a_long_string_starts_no_line(item):
    value = (lex.string('"""', multiline=True) | lex.integer()).sep_by(lex.symbol("+"), min=1)
    settings = lex.document(aligned(item(name >> lex.symbol("=") >> value)))
    assert languages.parse(settings, '      b = """x\n""" + 1\n      c = 2') == [["x\n", 1], [2]]
    assert languages.error_of(settings, '    b = """x\n""" c = 1').line == 2


def test_keywords_in_any_case():
    sql = Lexer(reserved=["select", "FROM"], ignore_case=True)
    query = seq(sql.keyword("select"), sql.identifier().many(), sql.symbol("from"))
    assert parse(sql, query, "SeLeCT Selected a From") == ("select", ["Selected", "a"], "from")
    assert "expected `select`" in error(sql, query, "selects")
    assert "unexpected `from`" in error(sql, sql.identifier(), "from")


def test_unique_keys():
    table = unique_keys(aligned(seq(name.with_span() << lex.symbol("="), lex.integer())))
    assert parse(lex, table, "a = 1\nb = 2") == {"a": 1, "b": 2}
    found = languages.error_of(lex.document(table), "a = 1\nb = 2\na = 3\nc = 4")
    assert str(found).startswith("3:1: the key `a` is already on line 1")
