import pytest

from grammars import MODES, VECTORS, expected_state, read_tokens
from indentation import formal as f


@pytest.mark.parametrize("vector", VECTORS, ids=range(len(VECTORS)))
def test_vector(vector):
    grammar, mode = f.Grammar.parse(vector["grammar"]), MODES[vector["mode"]]
    assert f.Grammar.parse(str(grammar)) == grammar
    assert sorted(f.outcomes(grammar)) == vector["outcomes"]
    assert f.is_well_formed(grammar) == vector["well_formed"]
    assert f.is_well_formed(grammar, clause_0=True) == vector["well_formed_with_clause_0"]

    versions = [(grammar, mode)]
    for method, applies in [("compact", vector["well_formed"]), ("paper", vector["well_formed_with_clause_0"])]:
        if applies:
            eliminated = f.eliminate(grammar, mode, method)
            assert f.is_well_formed(eliminated)
            assert not any(isinstance(e, f.Alignment | f.Position) for _, e in eliminated.subexpressions())
            versions.append((f.Grammar.parse(str(eliminated)), f.EQ))
        else:
            with pytest.raises(f.GrammarError):
                f.eliminate(grammar, mode, method)
    for run in vector["runs"]:
        for version, version_mode in versions:
            assert f.run(version, read_tokens(run["tokens"]), version_mode) == expected_state(run)
