"""What belongs to what under GHC's extensions, which rendering cannot show, and what nesting costs."""

import pytest

from haskell_subset import module, parse
from haskell_subset.node import Node
from haskell_subset.settings.extensions import switches
from haskell_subset.settings.names import EXTENSIONS
from indentation import ParseError
from languages import outcome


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
        (
            "LambdaCase",
            "\\cases x -> y",
            "LambdaCases(Block(CasesAlternative(x RightHandSide(y))))",
            "Lambda(cases x y)",
        ),
        (
            "NondecreasingIndentation",
            "do a $ do\n       b",
            "Do(Block(Chain(a $ Do(Block(b)))))",
            "Do(Block(Chain(a $ do) b))",
        ),
    ],
)
def test_an_extension_can_change_what_a_text_means(extension, source, with_it, without_it):
    for extensions, expected in ([extension], with_it), ([], without_it):
        assert shape(parse(f"e = {source}", extensions=extensions).body.items[0].right.body) == expected


@pytest.mark.parametrize(
    "source, expected",
    [
        (
            "f :: a -> Eq b => b -> c",
            "Signature(FunctionType(a QualifiedType(TypeApplication(Eq b) FunctionType(b c))))",
        ),
        ("f :: a -> forall b. b -> c", "Signature(FunctionType(a ForallType(b FunctionType(b c))))"),
        ("f :: a -> b %1 -> c -> d", "Signature(FunctionType(a LinearFunctionType(b 1 FunctionType(c d))))"),
        ("f :: F a + b -> c", "Signature(FunctionType(ChainType(TypeApplication(F a) + b) c))"),
        ("f :: T * [a] [a, b]", "Signature(TypeApplication(T * ListType(a) TypeList(a b)))"),
        ("pattern P x = x", "PatternSynonym(ConstructorPattern(x) x)"),
        ("x :: T = y", "PatternBinding(AnnotatedPattern(x T) RightHandSide(y))"),
        (
            "e = if | a -> if | b -> c\n       | d -> e",
            "PatternBinding(e RightHandSide(MultiWayIf(Guarded(a MultiWayIf(Guarded(b c))) Guarded(d e))))",
        ),
        ("e = f do a\n      do b", "PatternBinding(e RightHandSide(Application(f Do(Block(a)) Do(Block(b)))))"),
        ("e = f \\x -> x y", "PatternBinding(e RightHandSide(Application(f Lambda(x Application(x y)))))"),
        (
            "class C a where\n type F a\n type F a = a",
            "Class(TypeApplication(C a) Block(TypeFamily(TypeApplication(F a)) "
            "TypeInstance(TypeEquation(TypeApplication(F a) a))))",
        ),
    ],
)
def test_what_belongs_to_what(source, expected):
    extensions = ["GHC2024", "BlockArguments", "LinearTypes", "MultiWayIf", "PatternSynonyms", "TypeFamilies"]
    assert shape(parse(source, extensions=extensions).body.items[0]) == expected


def test_an_operator_in_the_column_of_two_blocks_is_refused_and_not_misread():
    with pytest.raises(ParseError, match="4:3"):
        parse("f = do\n  a $ do\n  b\n  `catch` c", extensions=["NondecreasingIndentation"])


@pytest.mark.parametrize(
    "start, opening, closing",
    [
        *[
            ("f = ", opening, ")")
            for opening in ["do (", "do f (", "\\x -> f (", "(a, ", "(, ", "do a -< (", "if | (", "f $("]
        ],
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
)
@pytest.mark.slow
def test_nesting_is_not_exponential(start, opening, closing):
    """Counts the rules that are tried, since time depends on the machine."""

    def steps(depth, middle):
        lines = []
        source = start + opening * depth + middle + closing * depth
        outcome(module, source, switches=switches(sorted(EXTENSIONS)), trace=lines.append)
        return len(lines)

    for middle in ("a", "a then"):
        assert steps(6, middle) < 4 * steps(3, middle)
