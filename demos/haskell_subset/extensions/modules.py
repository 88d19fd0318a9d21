"""Imports and exports: packages, namespaces, and other places for words."""

from collections.abc import Sequence

from indentation import Parser, alt, seq, success

from .. import syntax as s
from ..characters import keyword
from ..layout import present
from ..lexical import dots, qcon, qconid, qvar
from ..literals import string
from ..make import make
from .switches import extension
from .tokens import pattern, pattern_synonyms

_safe = extension("Safe", "Trustworthy", "Unsafe") >> keyword("safe")
_level = extension("ExplicitLevelImports") >> (keyword("splice") | keyword("quote"))
import_marks = seq(present(_safe), _level.optional())
package = (extension("PackageImports") >> string.map(lambda literal: literal.text)).optional()
qualified_after = present(extension("ImportQualifiedPost") >> keyword("qualified"))

namespace = extension("ExplicitNamespaces") >> (keyword("type") | keyword("data"))


def namespaced(name: Parser[str], members: Parser[Sequence[str | s.NamespacedEntity]]) -> Parser[s.NamespacedEntity]:
    return alt(
        make(s.NamespacedEntity, namespace, make(s.Entity, name, members.optional())),
        make(s.NamespacedEntity, pattern, make(s.Entity, name, success(None))),
    )


member = make(s.NamespacedEntity, namespace, make(s.Entity, qcon | qvar, success(None)))
exported_member = pattern_synonyms >> dots  # `T(.., P)` bundles a synonym with all of a type's constructors
export = make(s.DefaultExport, extension("NamedDefaults") >> keyword("default") >> qconid)
