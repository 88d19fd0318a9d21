"""Forking while other threads run. They are gone in the child, where a lock that one of them held stays locked.

The library's own locks make a fork wait for them. These are the two kinds that Python takes on its behalf.
"""

import sys
from functools import cached_property
from importlib import import_module
from pkgutil import walk_packages
from threading import RLock

from ..formal.recursion import reachable

_LOADED_ON_DEMAND = ("formal", "rewriting", "compiler", "diagnostics", "lowering")


def load_what_a_parse_needs() -> None:
    """Before the fork, so that no thread can be halfway through importing one of these modules."""
    for room in _LOADED_ON_DEMAND:
        package = import_module(f"indentation.{room}")
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)


def renew_locks() -> None:
    """After the fork. In Python 3.11, each `cached_property` has one lock for all instances of its class."""
    if sys.version_info >= (3, 12):
        return
    classes: list[type] = [object]
    for kind in reachable(classes, type.__subclasses__, set()):
        for member in vars(kind).values():
            if type(member) is cached_property:
                vars(member)["lock"] = RLock()
