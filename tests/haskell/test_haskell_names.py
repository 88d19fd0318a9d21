import json
import pickle
import re

import pytest

from ghc.samples import written_cases
from haskell_subset import names, parse
from haskell_subset.dump import json_line
from test_haskell_extensions import GOOD


def marked(text, **options):
    """The text with each name between marks."""
    for name in reversed(names(pickle.loads(pickle.dumps(parse(text, **options))))):
        text = f"{text[: name.span.start]}«{name.span.text}»{text[name.span.end :]}"
    return text


@pytest.mark.parametrize(
    "expected",
    [
        "«f», {- g -} «g», -- (+)\n  ( «+» ) :: «A»",
        "«f» «f'»@(«M.C» {«c» = «f»}) = «f» `«f»` («M..») «( , )» «[]»",
        "module «M» («T»(«T», «t»), «U»(..), module «M») where\nimport qualified «A.A» as «A» hiding («as»)",
        'foreign import ccall safe "safe" «safe» :: «A»',
        "class «C» «a» «b» | «a» -> «b» «a»\ntype role «T» nominal\npattern «P», «Q» :: «T»",
        "«e» = «M».do [«q»|q|] '«f» «r».«r» ?«x»",
        '{-# SPECIALISE [1] «f» :: «A» -> «B» #-}\n{-# RULES "f" «f» = («M.+») -- f\n #-}\n{-# HLINT f #-}',
    ],
)
def test_each_name_has_its_place(expected):
    extensions = "FunctionalDependencies RoleAnnotations PatternSynonyms QualifiedDo QuasiQuotes TemplateHaskell"
    extensions += " OverloadedRecordDot ImplicitParams"
    assert marked(re.sub("[«»]", "", expected), extensions=extensions) == expected


def test_every_name_in_the_written_cases_is_found():
    sources = [(case.source, case.extensions) for case in GOOD]
    sources += [(text, []) for title, text in written_cases() if not title.startswith("bad:")]
    for source, extensions in sources:
        for name in names(parse(source, extensions=extensions)):
            assert "".join(name.span.text.split()) == name.text.replace(" ", "")


def test_under_cpp_a_name_is_in_the_branch_taken_or_at_its_macro():
    expected = "#define G g\n«f»,\n#if 0\n  h,\n#else\n  «h»,\n#endif\n  «G» :: «A»\n«G» «x» = /* x */ «x»"
    assert marked(re.sub("[«»]", "", expected), extensions=["CPP"]) == expected


def test_json_has_the_places_on_request():
    item = json.loads(json_line(parse("f, g :: A"), "", with_names=True))["module"]["body"]["items"][0]
    assert item["name_spans"] == [{"text": "f", "span": [1, 1, 1, 2]}, {"text": "g", "span": [1, 4, 1, 5]}]
