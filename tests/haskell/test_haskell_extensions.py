"""Each of GHC's extensions, on and off. The cases are in tests/data/extension_cases.txt."""

import re
from dataclasses import is_dataclass
from typing import NamedTuple

import pytest

from ghc.samples import DATA, cases, written_cases
from haskell_subset import module, render
from haskell_subset import syntax as s
from haskell_subset.node import Node
from haskell_subset.settings.extensions import switches
from haskell_subset.settings.names import EXTENSIONS
from indentation import EQ, ParseError, formal, lift, lower, position
from languages import outcome


class Case(NamedTuple):
    title: str
    extensions: list[str]
    marks: set[str]
    nodes: set[str]
    source: str


def read_case(heading, source):
    title, _, nodes = heading.partition(" -> ")
    return Case(
        title, title.partition(":")[0].split(), set(re.findall(r"\((\w+)\)", title)), set(nodes.split()), source
    )


CASES = [read_case(*case) for case in cases(DATA / "extension_cases.txt")]
GOOD = [case for case in CASES if "bad" not in case.marks]


def each(chosen):
    return pytest.mark.parametrize("case", chosen, ids=lambda case: case.title)


def read(source, extensions, compiled=False):
    return module.parse(source, switches=switches(extensions), compiled=compiled)


@each(GOOD)
def test_with_the_extension_on(case):
    tree = read(case.source, case.extensions)
    assert case.nodes <= {type(node).__name__ for node in tree.walk()}
    assert read(case.source, case.extensions, compiled=True) == tree
    assert read(render(tree), case.extensions) == tree


@each([case for case in CASES if "bad" in case.marks])
def test_mistakes_with_the_extension_on(case):
    for compiled in (False, True):
        with pytest.raises(ParseError):
            read(case.source, case.extensions, compiled)


def test_extensions_leave_haskell_2010_alone():
    """Apart from those that take a word or a sign that the cases use."""
    greedy = {"Arrows", "LexicalNegation", "NegativeLiterals", "OverloadedRecordDot", "QuasiQuotes", "TemplateHaskell"}
    for name, source in written_cases():
        if not name.startswith("bad:"):
            assert read(source, sorted(EXTENSIONS - greedy)) == module.parse(source), name


def test_every_kind_of_node_has_a_case():
    trees = [read(case.source, case.extensions) for case in GOOD]
    trees += [module.parse(source) for name, source in written_cases() if not name.startswith("bad:")]
    kinds = {kind for kind in vars(s).values() if isinstance(kind, type) and is_dataclass(kind)}
    assert kinds == {type(node) for tree in trees for node in tree.walk()}


def test_the_grammar_is_eliminated_with_every_extension_on():
    everything = switches(sorted(EXTENSIONS))
    lowered = lower(module, switches=everything)
    recogniser = position(EQ, lift(formal.eliminate(lowered.grammar), lowered.terminals))
    verdicts = {case.title: isinstance(outcome(module, case.source, switches=everything), s.Module) for case in CASES}
    assert {case.title: outcome(recogniser, case.source) is None for case in CASES} == verdicts
    assert set(verdicts.values()) == {True, False}


def shape(node):
    """The kinds of node in a tree, nested in brackets, with the source text of the leaves."""
    children = [child for _, value in node.fields() for child in (value if isinstance(value, list) else [value])]
    inside = " ".join(shape(child) for child in children if isinstance(child, Node))
    return f"{type(node).__name__}({inside})" if inside else node.span.text


@pytest.mark.parametrize(
    "extension, source, with_it, without_it",
    [
        ("TemplateHaskell", "f $(g)", "Application(f Splice(Parenthesized(g)))", "Chain(f $ Parenthesized(g))"),
        ("MagicHash", "I# y", "Application(I# y)", "Chain(I # y)"),
        ("MagicHash", "f -1# x", "Application(f UnboxedLiteral(NegativeLiteral(1)) x)", "Chain(f - 1 # x)"),
        ("BinaryLiterals", "0b101", "0b101", "Application(0 b101)"),
        ("HexFloatLiterals", "0xA.F", "0xA.F", "Chain(0xA . F)"),
        ("NumericUnderscores", "0xF_F", "0xF_F", "Application(0xF _F)"),
        ("NegativeLiterals", "f -1", "Application(f NegativeLiteral(1))", "Chain(f - 1)"),
        ("LexicalNegation", "(- x)", "RightSection(- x)", "Parenthesized(Negation(x))"),
        ("LexicalNegation", "-f x", "Application(PrefixNegation(f) x)", "Negation(Application(f x))"),
        ("OverloadedRecordDot", "f a.b", "Application(f FieldAccess(a))", "Chain(Application(f a) . b)"),
        ("OverloadedLabels", "f #a", "Application(f #a)", "Chain(f # a)"),
        ("ImplicitParams", "(?a b)", "Parenthesized(Application(?a b))", "RightSection(? Application(a b))"),
        ("StaticPointers", "static f", "Static(f)", "Application(static f)"),
        ("Arrows", "f -< x + y", "ArrowApplication(f Chain(x + y))", "Chain(f -< x + y)"),
        ("MultilineStrings", '"""a"""', '"""a"""', 'Application("" "a" "")'),
        ("LambdaCase", "\\cases x -> y", "LambdaCases(Block(CasesAlternative(x RightHandSide(y))))", "Lambda(cases x y)"),
        ("NondecreasingIndentation", "do a $ do\n       b", "Do(Block(Chain(a $ Do(Block(b)))))", "Do(Block(Chain(a $ do) b))"),
    ],
)  # fmt: skip
def test_an_extension_can_change_what_a_text_means(extension, source, with_it, without_it):
    for extensions, expected in ([extension], with_it), ([], without_it):
        assert shape(read(f"e = {source}", extensions).body.items[0].right.body) == expected


@pytest.mark.parametrize(
    "source, expected",
    [
        ("f :: a -> Eq b => b -> c", "Signature(FunctionType(a QualifiedType(TypeApplication(Eq b) FunctionType(b c))))"),
        ("f :: a -> forall b. b -> c", "Signature(FunctionType(a ForallType(b FunctionType(b c))))"),
        ("f :: a -> b %1 -> c -> d", "Signature(FunctionType(a LinearFunctionType(b 1 FunctionType(c d))))"),
        ("f :: F a + b -> c", "Signature(FunctionType(ChainType(TypeApplication(F a) + b) c))"),
        ("f :: T * [a] [a, b]", "Signature(TypeApplication(T * ListType(a) TypeList(a b)))"),
        ("pattern P x = x", "PatternSynonym(ConstructorPattern(x) x)"),
        ("x :: T = y", "PatternBinding(AnnotatedPattern(x T) RightHandSide(y))"),
        ("e = if | a -> if | b -> c\n       | d -> e",
         "PatternBinding(e RightHandSide(MultiWayIf(Guarded(a MultiWayIf(Guarded(b c))) Guarded(d e))))"),
        ("e = f do a\n      do b", "PatternBinding(e RightHandSide(Application(f Do(Block(a)) Do(Block(b)))))"),
        ("e = f \\x -> x y", "PatternBinding(e RightHandSide(Application(f Lambda(x Application(x y)))))"),
        ("class C a where\n type F a\n type F a = a",
         "Class(TypeApplication(C a) Block(TypeFamily(TypeApplication(F a)) "
         "TypeInstance(TypeEquation(TypeApplication(F a) a))))"),
    ],
)  # fmt: skip
def test_what_belongs_to_what(source, expected):
    extensions = ["GHC2024", "BlockArguments", "LinearTypes", "MultiWayIf", "PatternSynonyms", "TypeFamilies"]
    assert shape(read(source, extensions).body.items[0]) == expected


@pytest.mark.parametrize(
    "start, opening, closing",
    [
        *[("f = ", opening, ")") for opening in ["do (", "do f (", "\\x -> f (", "(a, ", "(, ", "do a -< (", "if | (", "f $("]],
        *[("f :: ", opening, ")") for opening in ["(a -> ", "(forall a. A => ", "(a %1 -> ", "(a + ", "'(a, "]],
        *[("f :: ", opening, "") for opening in ["forall a. A => ", "forall a. a %1 -> "]],
        ("f = ", "(# ", " #)"),
        ("f = ", "(# a | ", " #)"),
        ("f = ", "[a | ", "]"),
        ("f = ", "[| ", " |]"),
        ("f ", "([d| f ", " |])"),
        ("f = ", "do [", "]"),
        ("f = ", "let [", " -> a] = a in a"),
        ("f = ", "\\(", " -> a) -> a"),
        ("f = ", "case a of (", " -> a) -> a"),
        ("f :: ", "[", ", a]"),
    ],
)  # fmt: skip
def test_nesting_is_not_exponential(start, opening, closing):
    """Counts the rules that are tried, since time depends on the machine."""

    def steps(depth, middle):
        lines = []
        source = start + opening * depth + middle + closing * depth
        outcome(module, source, switches=switches(sorted(EXTENSIONS)), trace=lines.append)
        return len(lines)

    for middle in ("a", "a then"):
        assert steps(6, middle) < 4 * steps(3, middle)
