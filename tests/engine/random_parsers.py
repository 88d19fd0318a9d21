"""Seeded random parsers of every kind of combinator, and the comparison of the engines on them.

It needs only the library, so that it also runs where pytest does not: python random_parsers.py [COUNT]
"""

import random
import re
import sys
from collections import namedtuple
from dataclasses import replace
from math import inf
from zlib import crc32

import parsy

import indentation as i

RELATIONS = [i.EQ, i.GT, i.GE, i.ANY, i.column(2), i.offset(1, 1), i.offset(1, 2), i.offset(2, None)]
SPACINGS = [
    i.Spacing(block_comment=("(*", "*)")),
    i.Spacing(line_comment="#"),
    i.Spacing(line_comment="#", block_comment=("(*", "*)"), continuation="\\", keep_comments=True),
    i.Spacing(line_comment=re.compile(r"(#)\1?"), continuation="\\", tab_width=4),
    i.Spacing(line_comment="#", indent_with_tabs=False, skip_blank_lines=False),
]
GAPS = [" ", " ", " ", "", "\n", "\n", "\n ", "\n  ", "\n   ", "\r\n", "\n\n", "\n\t"]
ODD_GAPS = [" (*\n*) ", " # a\n", " \\\n", "\\\n ", " (* "]
Item = namedtuple("Item", "text line column")


class Raised(Exception):
    """What a callback raises."""


def brief(value):
    """A `repr` of bounded length. That of a `repr` has twice the backslashes, so nesting them fills any memory."""
    text = repr(value)
    return f"{text[:60]} {crc32(text.encode())}"


class Builder:
    """`calls` gets each call of a callback. A `static` parser has a formal grammar with the same verdicts."""

    def __init__(self, rng, static=False, on_text=True):
        self.rng, self.static, self.on_text = rng, static, on_text
        self.calls, self.switches = [], ["on"]
        self.space = rng.choice(SPACINGS)
        self.rule = i.forward("rule")
        # Most grammars leave out some kinds of node, and the compiler then leaves out some state.
        self.dynamic, self.reads_lines, self.respaces = (rng.random() < odds for odds in (0.5, 0.7, 0.4))

    def parser(self):
        rng = self.rng
        self.rule.become(self.tree(3))
        main = i.alt(self.tree(4), self.rule)
        if rng.random() < 0.3 and not self.static:
            main = i.align(self.token("[ab]") >> main.optional()).many()
        rest = i.position(i.ANY, self.token("[ab]").many()) if rng.random() < 0.5 else i.success(None)
        whole = i.seq(main, rest, i.comments)
        return i.document(whole, self.space) if self.on_text else whole

    def input(self):
        rng = self.rng
        gaps = GAPS + ODD_GAPS * (rng.random() < 0.5)
        length = 150 if rng.random() < 0.1 and not self.static else rng.randint(0, 6)  # long enough for checkpoints
        if length > 6:
            gaps = rng.sample(gaps, 2)
        text = "".join(rng.choice(gaps) + rng.choice("ab") for _ in range(length)) + rng.choice(["", "", *gaps])
        if self.on_text:
            return text
        rows = enumerate(text.split("\n"), 1)
        return [Item(found[0], row, found.start() + 1) for row, line in rows for found in re.finditer("[ab]", line)]

    def counted(self, function):
        name, raises_at = self.rng.random(), self.rng.choice([None] * 12 + [3])

        def callback(*values):
            self.calls.append(name)
            if len(self.calls) == raises_at and not self.static:
                raise Raised(name)
            return function(*values)

        return callback

    def token(self, pattern, **options):
        if self.on_text:
            return i.token(parsy.regex(pattern, group=options.pop("group", 0)), **{"space": self.space, **options})
        return i.token_with(text={"a", "b"} if len(pattern) > 1 else pattern)

    def leaf(self):
        rng, token, space = self.rng, self.token, self.space if self.on_text else None
        plain = [token("a"), token("b"), token("[ab]"), token("(a)b?", group=1), token("ab")]
        test = parsy.test_item(lambda item: item[0] == "b", "a b")
        foreign = [i.token(test.map(self.counted(brief)), space=space), i.token(test, space=space)]
        composed = (parsy.string("b") | parsy.digit).at_least(1).map(self.counted(len)) << parsy.string("a").optional()
        seen_through = (
            parsy.regex("a").desc("an a") + parsy.letter.at_most(2).concat() | parsy.string("b").many()
        ).map(self.counted(brief))
        foreign += [i.token(composed, space=space), i.token(seen_through, space=space)] * self.on_text
        rare = [i.success(1), i.eof, token("a*"), i.fail("luck"), self.rule, token("a") >> self.rule, i.baseline]
        rare += [i.switch("on"), i.switch("off"), token(r"a[\s\\]*b", multiline=True), token(r"[ab\\#]+", space=None)]
        if self.reads_lines:
            rare += [i.line_start, token("a") << i.join_line]
        if self.respaces and self.on_text:
            tight = i.respace(replace(self.space, whitespace="", line_comment=None, block_comment=None))
            rare += [token("a") << tight, token("b") >> tight >> token(".*") << i.respace(self.space)] * 2
            rare += [] if self.static else [tight, i.respace(self.space), i.join_line, tight >> token(".+")]
        return rng.choice([*plain * 5, *foreign, *rare])

    def generated(self, p, q):
        start = self.counted(lambda: None)

        @i.generate
        def both():
            start()
            first = yield p
            return q.map(lambda second: [first, second])

        return both

    def built_while_parsing(self, p, q):
        """The same tree each time, but of new nodes."""
        seed = self.rng.random()

        def build(value):
            return self.combine(random.Random(seed), p, q, fresh=True).tag(value)

        return self.leaf().bind(self.counted(build))

    def tree(self, depth):
        if depth == 0:
            return self.leaf()
        return self.combine(self.rng, self.tree(depth - 1), self.tree(self.rng.randrange(depth)))

    def combine(self, rng, p, q, fresh=False):
        relation = rng.choice(RELATIONS)
        counted = (lambda function: function) if fresh else self.counted
        options = [
            *[lambda: i.seq(p, q), lambda: p | q, lambda: i.align(p), lambda: i.indent(relation, p)] * 3,
            *[p.many, p.optional, p.memo, lambda: p >> q, lambda: p << q, lambda: i.seq(p, q) | i.seq(p, p)],
            lambda: p.times(rng.randint(0, 2), rng.choice([2, 3, inf])),
            lambda: p.sep_by(q, min=rng.randint(0, 2), max=rng.choice([2, inf])),
            lambda: p.until(q, consume_other=rng.random() < 0.5),
            lambda: i.position(relation, p),
            lambda: p.should_fail("no") >> q,
            lambda: i.seq(i.peek(p), q),
            lambda: p.desc("thing").named("named"),
            lambda: p.map(counted(brief)),
            lambda: i.between(q, p, q),
            lambda: p.blamed_for(q, "not this"),
            lambda: i.switch(rng.choice(["on", "off"])) >> p | (i.switch("off") | i.switch("on")) >> q | q,
            lambda: i.switch(rng.choice(["on", "off"])).should_fail() >> p,
        ]
        if self.reads_lines:
            options += [p.mark, p.with_span, lambda: p.with_span().combine(counted(lambda _, span: span.text))]
            options += [lambda: i.position(rng.choice([relation, i.column(0)]), p, by_line=True)] * 2
        if not self.static:
            options += [lambda: i.ignore_alignment(p), lambda: i.local_alignment(p)]
            options += [lambda: p.validate(counted(lambda value: "has an a" if "'a'" in repr(value) else None))]
        if self.dynamic and not self.static and not fresh:
            options += [lambda: p.bind(counted(lambda value: q.tag(value))), lambda: self.generated(p, q)] * 2
            options += [lambda: self.built_while_parsing(p, q)] * 3
        return rng.choice(options)()


def behaviour(builder, parser, stream, compiled):
    """All that a user can see of a parse: its value or error, and the calls of callbacks in their order."""
    builder.calls.clear()
    try:
        return parser.parse(stream, compiled=compiled, switches=builder.switches), list(builder.calls)
    except i.ParseError as error:
        return (str(error), error.expected), list(builder.calls)
    except Raised as error:
        return error.args, list(builder.calls)
    except i.GrammarError as error:
        return i.GrammarError, str(error)  # compiled code notices a loop some rounds later


def compare_engines(seed):
    rng = random.Random(seed)
    builder = Builder(rng, on_text=rng.random() < 0.8)
    parser = builder.parser()
    for _ in range(8):
        stream, builder.switches = builder.input(), rng.sample(["on", "off"], rng.randint(0, 2))
        interpreted, compiled = (behaviour(builder, parser, stream, engine) for engine in (False, True))
        assert interpreted == compiled, f"seed {seed}, input {stream!r}:\n{interpreted}\n{compiled}"
        if interpreted[0] is i.GrammarError:
            break


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 300
    for seed in range(count):
        compare_engines(seed)
    print(f"Python {sys.version.split()[0]}: the engines agree on {count} random grammars")
