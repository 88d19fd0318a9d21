"""Tests for which extensions are on. None of them consumes anything."""

from typing import TypeVar

from indentation import Parser, alt, fail, switch

T = TypeVar("T")

# On as soon as any extension is named: the module is written for GHC, which takes a little more than the report.
for_ghc = switch("GHC", "this needs GHC's Haskell: name an extension or an edition, as in {-# LANGUAGE GHC2021 #-}")


def advice(name: str) -> str:
    return f"put {{-# LANGUAGE {name} #-}} at the top of the file, or pass -X{name}"


def extension(name: str, *others: str) -> Parser[None]:
    """Succeeds if `name` is on, or one of the `others` that allow the same syntax. An error recommends `name`."""
    alternatives = f" (or {', or '.join(others)})" if others else ""
    return alt(switch(name, f"this needs the extension {name}{alternatives}: {advice(name)}"), *map(switch, others))


def either(test: Parser[None], if_on: Parser[T], if_off: Parser[T]) -> Parser[T]:
    """One parser in place of another. A plain choice would read faulty nested input twice at each level."""
    return test >> if_on | test.should_fail() >> if_off


def turned_off(name: str) -> Parser[None]:
    """Succeeds if a part of Haskell 2010 has been turned off."""
    return switch(f"No{name}")


def still_on(name: str, start: Parser[object]) -> Parser[None]:
    """Succeeds unless a part of Haskell 2010 has been turned off. If so, and `start` is next, the error says that."""
    reason = f"this needs the extension {name}, which is turned off: {advice(name)}"
    return turned_off(name).should_fail() | start.validate(lambda _: reason) >> fail(name)
