"""The fixities that hold throughout a module: its own, the caller's and the Prelude's."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from .. import syntax as s
from ..settings.extensions import switches


class Fixity(NamedTuple):
    keyword: str
    precedence: int

    def __str__(self) -> str:
        return f"{self.keyword} {self.precedence}"


DEFAULT = Fixity("infixl", 9)

_DECLARATION = re.compile(r"\s*(infix[lr]?)(?:\s+([0-9]))?(?:\s+|(?<=[0-9])(?=[^\w\s]))(\S+(?:\s*,\s*\S+)*)\s*")
_QUALIFIER = re.compile(r"(?:[^\W\da-z_][\w']*\.)+(?=.)")


def declared(declarations: Iterable[str]) -> dict[str, Fixity]:
    """From texts such as `infixr 5 ++, +++`. Raises ValueError."""
    fixities = {}
    for text in filter(str.strip, re.split(r"[\n;]", declarations) if isinstance(declarations, str) else declarations):
        parts = _DECLARATION.fullmatch(text)
        if not parts or parts[3][0].isdigit():
            raise ValueError(f"expected a fixity such as `infixr 5 ++, +++`, not {text!r}")
        for name in parts[3].replace(",", " ").split():
            fixities[name.strip("`")] = Fixity(parts[1], int(parts[2] or 9))
    return fixities


_BUILT_IN = declared("infixr 5 :; infix 4 ~")  # the second in types alone
_PRELUDE = declared("""
    infixr 9 .; infixl 9 !!; infixr 8 ^, ^^, **; infixl 7 *, /, quot, rem, div, mod; infixl 6 +, -; infixr 6 <>
    infixr 5 ++; infix 4 ==, /=, <, <=, >=, >, elem, notElem; infixl 4 <$>, <$, <*>, *>, <*; infixr 3 &&; infixr 2 ||
    infixl 1 >>, >>=; infixr 1 =<<; infixr 0 $, $!, seq
    infixl 9 all, any, appendFile, asTypeOf, atan2, break, compare, concatMap, const, curry, divMod, drop, dropWhile
    infixl 9 either, Either, encodeFloat, enumFromThen, enumFromTo, filter, flip, fmap, foldMap, foldl, foldl1, foldr
    infixl 9 foldr1, gcd, iterate, lcm, logBase, lookup, map, mapM, mapM_, mappend, max, maybe, min, quotRem, replicate
    infixl 9 scaleFloat, scanl, scanl1, scanr, scanr1, showChar, showParen, showString, shows, showsPrec, span, splitAt
    infixl 9 subtract, take, takeWhile, traverse, uncurry, until, writeFile, zip, zipWith
""")
_METHODS = {
    "Eq": "== /=",
    "Ord": "< <= >= > compare max min",
    "Num": "+ - *",
    "Integral": "quot rem div mod quotRem divMod",
    "Fractional": "/",
    "Floating": "** logBase",
    "Semigroup": "<>",
    "Monoid": "mappend",
    "Functor": "fmap <$",
    "Applicative": "<*> *> <*",
    "Monad": ">> >>=",
    "Foldable": "elem foldMap foldl foldl1 foldr foldr1",
}


class Imported:
    """The fixities of the names that a module does not define."""

    def __init__(self, module: s.Module, given: dict[str, Fixity]) -> None:
        self.own_qualifier = (module.header.name if module.header else "Main") + "."
        self._given = given
        self._imports = [item for item in module.body.items if isinstance(item, s.Import)]
        is_implicit = "NoImplicitPrelude" not in switches(module.extensions)
        if is_implicit and all(one.module != "Prelude" for one in self._imports):
            self._imports.append(s.Import(False, "Prelude", None, False, None, module.span))

    def fixity(self, written: str, of_type: bool) -> Fixity | None:
        qualifier = _QUALIFIER.match(written)
        name = written[qualifier.end() :] if qualifier else written
        prefix = qualifier[0][:-1] if qualifier else None
        sources = [one.module for one in self._imports if _may_bring(one, prefix, name)]
        for key in (written, *(f"{source}.{name}" for source in sources)):
            if key in self._given:
                return self._given[key]
        if "Prelude" in sources and name in _PRELUDE and of_type == (name == "Either"):
            return _PRELUDE[name]
        return self._given.get(name) or (_BUILT_IN.get(written) if of_type or written == ":" else None)


def _may_bring(source: s.Import, prefix: str | None, name: str) -> bool:
    if (prefix != (source.alias or source.module)) if prefix else source.qualified:
        return False
    if source.entities is None:
        return True
    entities = [one.entity if isinstance(one, s.NamespacedEntity) else one for one in source.entities]
    members = [(entity.name, entity.members or ()) for entity in entities]
    opened = [owner for owner, listed in members if ".." in listed]
    if opened and source.module != "Prelude" and not source.hiding:
        return True
    is_listed = any(name == owner or name in listed for owner, listed in members)
    return (is_listed or any(name in _METHODS.get(owner, "").split() for owner in opened)) != source.hiding
