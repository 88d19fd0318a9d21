"""The vectors, and seeded random grammars with inputs that suit them."""

import json
import random
from pathlib import Path

from hypothesis import strategies

from indentation import formal as f

VECTORS = [json.loads(line) for line in (Path(__file__).parent / "data/vectors.jsonl").read_text().splitlines()]
RELATIONS = [f.EQ, f.GT, f.GE, f.ANY, f.column(2), f.offset(1, 1), f.offset(1, 2), f.offset(2, None)]
MODES = {str(relation): relation for relation in RELATIONS}
rngs = strategies.integers(0, 2**32).map(random.Random)


def read_tokens(text):
    return [f.Token(word.split("@")[0], int(word.split("@")[1])) for word in text.split()]


def expected_state(run):
    result = run["result"]
    return result and f.State(result["consumed"], f.Baselines(result["low"], result["high"]), result["aligned"])


def random_expression(rng, names=(), depth=3):
    if depth == 0 or rng.random() < 0.1:
        return rng.choice([f.Empty(), *map(f.Terminal, "aabb"), *map(f.NonTerminal, names)])
    p, q = (random_expression(rng, names, depth - 1) for _ in range(2))
    relation = rng.choice(RELATIONS)
    return rng.choice(
        [
            *[f.Concatenation(p, q)] * 4,
            *[f.Choice(p, q), f.Alignment(p), f.Indentation(relation, p)] * 2,
            f.Choice(p, f.Empty()),
            f.Negation(p),
            f.Repetition(p),
            f.Position(relation, p),
        ]
    )


def random_grammar(rng, depth=3):
    names = ["S", "A", "B"][: rng.randint(1, 3)]
    return f.Grammar({name: random_expression(rng, names, depth) for name in names})


def well_formed_grammar(rng, depth=3, clause_0=False):
    while True:
        grammar = random_grammar(rng, depth)
        if f.is_well_formed(grammar, clause_0=clause_0) and f.Outcome.CONSUMES in f.outcomes(grammar):
            return grammar


def random_tokens(rng):
    return [f.Token(rng.choice("ab"), rng.randint(1, 5)) for _ in range(rng.randint(0, 6))]


def telling_inputs(rng, grammar, mode, count=6):
    """The inputs that get furthest, out of many, and a few others: most random inputs fail at once."""
    inputs = [random_tokens(rng) for _ in range(count * 5)]
    best = sorted(inputs, key=lambda tokens: -(f.run(grammar, tokens, mode) or f.State()).consumed)
    return best[:count] + inputs[:2]


def random_state(rng):
    low = rng.randint(0, 3)
    return f.State(0, f.Baselines(low, rng.choice([None, low, low + 2])), rng.random() < 0.5)
