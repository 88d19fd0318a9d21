"""On random grammars, the tree has the tokens of the parse, and the cursor functions answer."""

import random
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from indentation import GrammarError, ParseError
from indentation.editing import completions, next_columns, syntax_tree
from indentation.engine.interpreter import Interpreter
from indentation.engine.log import Log
from indentation.engine.state import initial_state

sys.path.append(str(Path(__file__).parents[1] / "engine"))
from random_parsers import Builder


class Pure(Builder):
    def counted(self, function):
        return function


class Reference(Interpreter):
    """Notes each token, and forgets those of a sequence that fails and of a lookahead."""

    def evaluate(self, node, state, mode):
        count = len(self.read)
        method = getattr(self, node.step) if node.step != "memo" else self.label
        result = method(node, state, mode)
        if hasattr(result, "send"):
            steps, result = result, None
            try:
                while True:
                    result = self.evaluate(*steps.send(result))
            except StopIteration as stop:
                result = stop.value
        if result is None or node.step in ("peek", "negate"):
            del self.read[count:]
        elif node.step == "token" and result[1] is not state:
            self.read.append(self.source.stream[state.position : result[1].end].strip())
        return result


def true_tokens(parser, text):
    reference = Reference(parser._prepared.open(text), Log(0, True), 1000, frozenset(["on"]))
    reference.read = []
    reference.launch(parser._node, initial_state(0))
    return list(filter(None, reference.read))


def leaves_of(nest):
    if hasattr(nest, "span"):
        return [nest.text]
    return [text for part in nest for text in leaves_of(part)] if isinstance(nest, tuple | list) else []


def compare(seed):
    builder = Pure(random.Random(seed))
    parser = builder.parser()
    for _ in range(6):
        text = builder.input()[:60]
        tree = syntax_tree(parser, text, switches=["on"])
        assert "".join("".join(token.text for token in tree.tokens).split()) == "".join(text.split()), (seed, text)
        assert [part for _, part in tree.walk() if hasattr(part, "kind")] == tree.tokens, (seed, text)
        if not tree.errors:
            assert tree._nest and leaves_of(tree._nest) == true_tokens(parser, text), (seed, text)
        else:
            with pytest.raises(ParseError):
                parser.parse(text, switches=["on"])
        index = builder.rng.randint(0, len(text))
        assert all(one.start <= index for one in completions(parser, text, index, switches=["on"]))
        assert all(column > 0 for column in next_columns(parser, text, index, switches=["on"]))


@pytest.mark.parametrize(
    "seeds", [range(15), pytest.param(range(15, 600), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_the_tree_has_the_tokens_of_the_parse(seeds):
    for seed in seeds:
        with suppress(GrammarError):  # it loops
            compare(seed)
