"""Chapter 5 of the report: modules, imports and exports. Each `more.rule` is what extensions add at that place."""

from typing import TypeVar

from indentation import ANY, GT, Parser, Span, alt, fail, position, seq, success
from layouts import commit

from . import build, declarations, expressions  # noqa: F401 (they define the rules that `topdecl` leads to)
from . import syntax as s
from .characters import keyword, lex
from .extensions import modules as more
from .layout import layout, parens, present
from .lexical import comma, con, dots, modid, qcon, qvar, semicolon, var, where
from .make import make
from .rules import topdecl

T = TypeVar("T")


def entity(variable: Parser[str], type_name: Parser[str], member: Parser[str]) -> Parser[s.Entity | s.NamespacedEntity]:
    members = parens(dots.times(1) << comma.should_fail("`)`") | (more.member | member).sep_by(comma))
    return alt(
        more.namespaced(variable | type_name, members),
        make(s.Entity, variable, success(None)),
        make(s.Entity, type_name, members.optional()),
    ).desc("a name")


def _too_late(word: tuple[str, Span]) -> tuple[str, Span]:
    return "this `import` is below a declaration; imports come first", word[1]


def entity_list(item: Parser[T]) -> Parser[list[T]]:
    return parens(item.sep_by(comma) << comma.optional())


export = alt(
    entity(qvar, qcon, qvar | qcon | more.exported_member),
    make(s.ModuleExport, keyword("module") >> modid),
    more.export,
).named("export")
exports = entity_list(export).named("exports")

import_ = entity(var, con, var | con).named("import")
impspec = seq(present(keyword("hiding")), entity_list(import_)).named("impspec")
imported = alt(
    seq(keyword("qualified").result(True), more.package, modid, success(False)),
    seq(success(False), more.package, modid, more.qualified_after),
)
impdecl = make(
    build.import_,
    keyword("import") >> more.import_marks,
    imported,
    commit(keyword("as"), modid),
    impspec.optional((False, None)),
).named("impdecl")

later_import = position(ANY, semicolon.many() >> keyword("import").with_span())
no_later_import = later_import.should_fail() | later_import.validate(_too_late) >> fail("a declaration")
header = make(s.Header, keyword("module") >> modid, exports.optional() << where).named("header")
body_item = (impdecl | topdecl << no_later_import).named("body_item").desc("a declaration")
body = layout(body_item).named("body")

module = lex.document(position(GT, make(s.Module, header.optional(), body), by_line=True)).named("module")
