"""When code is generated, what goes into it, and the limits of depth and size."""

import subprocess
import sys
import threading
import traceback

import parsy
import pytest

import indentation as i
from benchmarks.settings import ours
from indentation.compiler import program
from languages import error_of, parse, settings
from layouts import Lexer

lex = Lexer()
a, b = lex.symbol("a"), lex.symbol("b")


@pytest.fixture
def compiled_sources(monkeypatch):
    sources = []
    monkeypatch.setattr(
        program, "compile", lambda text, *rest: sources.append(text) or compile(text, *rest), raising=False
    )
    return sources


def test_only_much_input_is_worth_compiling(compiled_sources):
    parser = ours()
    parser.parse("a = 1")
    assert not compiled_sources
    for _ in range(1000):
        parser.parse("a = 1")
    assert sum("def start" in source for source in compiled_sources) == 1


def test_inside_bind_only_parts_that_come_back_are_compiled(compiled_sources):
    def grammar():
        static = i.seq(b, b).named("static")
        return a.bind(lambda _: i.seq(a.optional(), static)).many()

    grammar().parse("a b b " * 1000)  # or the count would depend on which templates other tests have compiled
    compiled_sources.clear()
    parser = grammar()
    assert len(parser.parse("a b b " * 1000)) == 1000
    assert len(compiled_sources) < 10
    compiled_sources.clear()
    assert len(parser.parse("a b b " * 1000)) == 1000
    assert not compiled_sources


def test_a_function_is_written_when_it_is_first_called(compiled_sources):
    nest = i.forward("nest")
    nest.become(lex.symbol("(") >> nest.optional() << lex.symbol(")"))
    parser = a | nest
    assert parser.parse("a", compiled=True) == "a" and len(compiled_sources) == 1
    assert parser.parse("(())", compiled=True) is None and len(compiled_sources) > 1


def test_text_from_a_grammar_never_becomes_code(compiled_sources):
    nasty = "\"'''\nraise SystemExit('MARK')\r#\\"
    rule = i.forward(nasty)
    rule.become(i.seq(**{nasty: lex.symbol(nasty).desc(nasty).result(nasty), "rest": rule.optional()}))
    assert parse(rule, nasty) == {nasty: nasty, "rest": None}
    assert compiled_sources and not any("MARK" in source for source in compiled_sources)
    listing = rule.python_source()
    assert "def parse_1" in listing and all(line.startswith("#") for line in listing.splitlines() if "MARK" in line)


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("kind", [KeyError, StopIteration, RecursionError, i.GrammarError])
def test_an_exception_in_a_callback_arrives_unchanged(compiled, kind):
    error = kind("mine")

    def explode(_):
        raise error

    for parser in (
        a.map(explode),
        a.bind(explode),
        i.token(parsy.string("a").map(explode)),
        i.success(0).bind(lambda _: a.map(explode)),
    ):
        with pytest.raises(kind) as caught:
            (parser | b).parse("a", compiled=compiled)
        assert caught.value is error and caught.value.__context__ is None
        assert all(frame.line for frame in traceback.extract_tb(caught.tb))


def test_an_error_calls_nothing_twice():
    calls = []
    leaf = lex.token(parsy.string("b").map(calls.append))
    parser = a.map(calls.append).bind(lambda _: calls.append("bind") or leaf) >> a
    with pytest.raises(i.ParseError):
        parser.parse("a b b")
    assert calls == ["a", "bind", "b"]


def test_memo_makes_a_common_prefix_linear_and_is_keyed_on_the_state():
    calls = []
    nest = i.forward("nest")
    inner = (lex.symbol("(") >> nest << lex.symbol(")") | a).map(lambda value: calls.append(value) or value).memo()
    nest.become(inner << b | inner)
    assert parse(nest, "(" * 40 + "a" + ")" * 40) == "a" and len(calls) == 2 * 41
    assert error_of(nest, "(" * 40 + "a" + ")" * 39).column == 81
    once = a.memo()
    for wrong in (
        i.indent(i.column(5), once),
        i.position(i.column(5), once),
        i.indent(i.GT, i.indent(i.GT, i.align(once))),
    ):
        assert parse(wrong.result("wrong") | once, "a") == "a"


def depth_of(value):
    depth = 0
    while isinstance(value, list | tuple) and value:
        depth, value = depth + isinstance(value, list), value[-1]
    return depth


@pytest.mark.parametrize("compiled", [False, True])
def test_a_thousand_levels_in_a_thread_with_a_small_stack(compiled):
    texts = [
        "a = " + "[" * 1000 + "1" + "]" * 1000,
        "".join(" " * n + "a:\n" for n in range(1000)) + " " * 1000 + "b = 1",
    ]
    limit, depths = sys.getrecursionlimit(), []
    previous = threading.stack_size(256 * 1024)
    try:
        thread = threading.Thread(
            target=lambda: depths.extend(depth_of(settings.parse(t, compiled=compiled)) for t in texts)
        )
        thread.start()
        thread.join()
    finally:
        threading.stack_size(previous)
    assert depths == [1001, 1001] and sys.getrecursionlimit() == limit


def test_parsing_from_deep_in_the_callers_stack():
    def descend(levels):
        return descend(levels - 1) if levels else settings.parse("a = " + "[" * 500 + "1" + "]" * 500, compiled=True)

    assert depth_of(descend(sys.getrecursionlimit() - len(traceback.extract_stack()) - 60)) == 501


@pytest.mark.parametrize("limit", [3, 40, 700])
def test_the_depth_limit_is_adjustable_and_the_same_in_both_engines(limit):
    for compiled in (False, True):
        assert settings.parse("a = " + "[" * (limit - 2) + "]" * (limit - 2), max_depth=limit, compiled=compiled)
        with pytest.raises(i.ParseError, match=rf"1:{limit + 4}: nested too deeply.*max_depth"):
            settings.parse("a = " + "[" * (limit - 1) + "]" * (limit - 1), max_depth=limit, compiled=compiled)


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS")
def test_a_million_open_brackets_under_a_memory_cap(pytestconfig):
    script = (
        "import resource, sys; resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))\n"
        "from benchmarks.settings import ours; from indentation.console import run_command\n"
        "sys.exit(run_command(lambda: ours().parse('a = ' + '[' * 10**6)))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=pytestconfig.rootpath)
    assert done.returncode == 1 and "nested too deeply" in done.stderr and len(done.stderr) < 500


def test_grammars_beyond_pythons_limits_on_nesting():
    assert len(parse(i.seq(*[lex.regex("a")] * 400), "a" * 400)) == 400
    assert parse(i.alt(*(lex.keyword(f"w{n}") for n in range(400))), "w399") == "w399"
    for wrap in (
        lambda p: a.optional() >> p,
        lambda p: p.at_least(1).map(len),
        lambda p: i.indent(i.GE, i.align(p)) | a,
        i.seq,
    ):
        parser = b
        for _ in range(300):
            parser = wrap(parser)
        assert parse(parser.result("done"), "b") == "done"


def test_a_shared_part_that_can_start_with_nothing():
    never = i.seq(a.should_fail(), i.fail("never"), *[a] * 9)
    assert error_of(never | never, "").expected == {"never"}
