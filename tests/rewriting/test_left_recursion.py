"""Left recursion gives what growing the match step by step would."""

import random

import pytest

import indentation as i
from indentation import formal
from languages import error_of, outcome, parse
from layouts import Lexer, aligned, block, brackets, clause, one_line, same_line

lex = Lexer(reserved=["where", "else"])
name, symbol = lex.identifier(), lex.symbol


def shown(*parts):
    *values, span = parts
    return (*values, span.text)


def difference(wrap=lambda step: step):
    total = i.forward("total")
    total.become(wrap(i.seq(total, symbol("-") >> name).combine_with_span(shown)) | name)
    return total


def test_values_nest_to_the_left_with_true_spans():
    assert parse(difference(), "a - b -  c ") == (("a", "b", "a - b"), "c", "a - b -  c")


def test_the_base_may_come_first_as_in_a_textbook():
    total = i.forward("total")
    total.become(name | i.seq(total, symbol("-") >> name))
    assert parse(total, "a - b - c") == (("a", "b"), "c")


def test_what_follows_an_option_that_cannot_fail_is_dead_as_in_the_paper():
    for first, text, value in (True, "", 0), (False, "a b", 2):
        count = i.forward("count")
        more = (count << name).map(lambda n: n + 1)
        count.become(i.success(0) | more if first else more | i.success(0))
        assert parse(count, text) == value and isinstance(outcome(count, "a"), tuple) == first


def test_any_length_needs_no_depth():
    count = i.forward("count")
    count.become((count << symbol("+") << name).map(lambda n: n + 1) | name.result(1))
    for compiled in False, True:
        assert count.parse("a" + " + a" * 3000, compiled=compiled, max_depth=50) == 3001


def test_each_rule_of_a_cycle_can_be_used_on_its_own():
    primary = i.forward("primary")
    call = i.seq(primary, brackets(symbol("("), primary.optional(), symbol(")"))).tag("call").named("call")
    field = i.seq(primary, symbol(".") >> name).tag("field").named("field")
    primary.become(call | field | name)
    chain = ("call", (("field", (("call", ("f", "x")), "g")), None))
    assert parse(primary, "f(x).g()") == parse(call, "f(x).g()") == chain
    assert call.parse_partial("f(x).g().h") == (chain, ".h")
    assert error_of(field, "f(x)").expected == {".", "("}


def test_an_optional_or_repeated_start():
    words, group = i.forward("words"), i.forward("group")
    words.become(i.seq(words.optional(), name))
    group.become(group.at_least(1) << symbol(";") | name)
    assert parse(words, "a b") == ((None, "a"), "b")
    assert parse(group, "a;;") == [["a"]]


def test_validate_and_bind_get_the_value_so_far():
    total, run = i.forward("total"), i.forward("run")
    added = i.seq(total, symbol("+") >> lex.integer()).map(sum)
    total.become(added.validate(lambda n: "too much" if n > 9 else None) | lex.integer())
    assert total.parse_partial("4 + 5 + 1") == (9, "+ 1")
    assert str(error_of(name >> total, "x 4 + 5 + 1")).startswith("1:3: too much")
    run.become(run.bind(lambda n: symbol(str(n + 1)).map(int)) | lex.integer())
    assert parse(run, "3 4 5") == 5


def test_a_rule_that_only_a_generator_knows():
    total = difference()

    @i.generate
    def hidden():
        return (yield total)

    assert parse(hidden.many(), "a - b c - d " * 20) == [("a", "b", "a - b"), ("c", "d", "c - d")] * 20


def test_a_step_behind_a_switch():
    total = difference(lambda step: i.switch("minus") >> step)
    assert total.parse("a - b", switches=["minus"]) == ("a", "b", "a - b")
    assert total.parse_partial("a - b") == ("a", "- b")


def test_a_description_names_the_start_only():
    assert error_of(difference(lambda step: step.desc("a difference")), "a ?").expected == {"-", "end of input"}


def test_under_layout():
    term = i.forward("term")
    local = i.seq(term, symbol("where") >> block(term))
    term.become(local | i.seq(term, clause(symbol("else") >> name)) | name)
    assert parse(lex.document(aligned(term)), "a where b\n        else c\nelse d\ne") == [
        (("a", [("b", "c")]), "d"),
        "e",
    ]
    lines = lex.document(aligned(difference(one_line)))
    assert parse(lines, "a - b - c") == [(("a", "b", "a - b"), "c", "a - b - c")]
    assert error_of(lines, "a - b\n  - c").line == 2


def test_it_lowers_and_is_eliminated():
    parser = lex.document(aligned(difference()))
    parser.check()
    lowered = i.lower(parser)
    assert 'total <- "a name" ("-" "a name")*' in str(lowered.grammar)
    lifted = i.position(i.EQ, i.lift(formal.eliminate(lowered.grammar), lowered.terminals))
    assert lifted.parse("a - b\n - c\nd") is None and isinstance(outcome(lifted, "a - b\n- c"), tuple)
    assert not formal.is_well_formed(formal.Grammar.parse('S <- S "a" / "a"'))


@pytest.mark.parametrize(
    "body",
    [
        lambda e: i.seq(e, symbol("+"), e) | name,
        lambda e: i.seq(e, symbol("+") >> e | symbol("!")) | name,
        lambda e: i.seq(e, symbol("+"), e.named("right"), symbol("!").optional()).named("sum") | name,
        lambda e: i.seq(e, symbol("!")),
        lambda e: i.seq(e, symbol("!").optional()) | name,
        lambda e: i.seq(symbol("-").optional(), e, symbol("!")) | name,
        lambda e: i.indent(i.GT, i.seq(e, symbol("!"))) | name,
        lambda e: same_line(e << symbol("!")) | e << symbol("?") | name,
    ],
)
def test_what_has_no_one_meaning_is_refused(body):
    e = i.forward("e")
    e.become(body(e))
    for action in e.check, lambda: e.parse("a + b + c"):
        with pytest.raises(i.GrammarError, match=r"left-recursive.*does not also end with itself.*`precedence`"):
            action()


def test_an_operand_may_end_in_the_rule():
    e = i.forward("e")
    operand = name | symbol("\\") >> e.tag("function")
    e.become(i.seq(e, operand) | operand)
    assert parse(e, r"f x \ g y") == (("f", "x"), ("function", ("g", "y")))


def random_pair(rng):
    """A left-recursive rule, and the same as a generator that tries one more step until none fits.

    The third is a plain repetition, for errors: those of a generator are explained less well.
    """
    rule = i.forward("rule")

    def piece(whole, seed):
        rng, a, b = random.Random(seed), symbol("a"), symbol("b")
        nested = brackets(symbol("("), whole, symbol(")"))
        return rng.choice([a, b, nested, i.seq(a, b), b >> block(whole), clause(a), same_line(b), a << b.optional()])

    bases, steps = ([rng.random() for _ in range(rng.randint(1, 3))] for _ in range(2))
    options = [piece(rule, seed) for seed in bases]
    recursive = [i.seq(rule, piece(rule, seed)).combine_with_span(shown) for seed in steps]
    recursive = [step.named("step") if rng.random() < 0.5 else step for step in recursive]
    rule.become(i.alt(*recursive, *options) if rng.random() < 0.5 else i.alt(*options, *recursive))

    @i.generate
    def reference():
        value, span = yield base
        while found := (yield step):
            span = span.through(found[1])
            value = shown(value, found[0], span)
        return value

    base = i.alt(*(piece(reference, seed) for seed in bases)).with_span()
    step = i.alt(*(piece(reference, seed) for seed in steps)).with_span().optional()
    loop = i.forward("loop")
    first, further = (i.alt(*(piece(loop, seed) for seed in seeds)) for seeds in (bases, steps))
    loop.become(first >> further.many())
    return rule, reference, loop


def test_random_rules_agree_with_a_plain_loop():
    accepted = 0
    for seed in range(40):
        rng = random.Random(seed)
        rule, reference, loop = (lex.document(aligned(parser)) for parser in random_pair(rng))
        for _ in range(12):
            words = rng.choices(["a", "a", "b", "b", "( a )", "( b a )"], k=rng.randint(1, 6))
            text = "".join(word + rng.choice([" ", " ", "\n", "\n  "]) for word in words)
            expected = reference.parse_partial(text) if not isinstance(outcome(reference, text), tuple) else None
            if expected:
                accepted += 1
                assert parse(rule, text) == expected[0], (seed, text)
            else:
                ours, theirs = error_of(rule, text), error_of(loop, text)
                assert (str(ours), ours.expected) == (str(theirs), theirs.expected), (seed, text)
    assert accepted > 60


def test_many_rules_that_all_start_with_each_other_are_refused_rather_than_slow():
    rules = [i.forward(f"rule{number}") for number in range(12)]
    for rule in rules:
        rule.become(i.alt(*[other << symbol("!") for other in rules], name))
    with pytest.raises(i.GrammarError, match="left-recursive"):
        rules[0].check()
