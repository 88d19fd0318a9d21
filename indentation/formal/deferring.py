"""Public names whose modules are loaded when they are first asked for, so that a parser starts quickly."""

import sys
from collections.abc import Callable, Sequence
from importlib import import_module


def deferred(package: str, modules: Sequence[str]) -> Callable[[str], object]:
    """A `__getattr__` for `package`, which looks in `modules` for the names in its `__all__`."""

    def find(name: str) -> object:
        namespace = vars(sys.modules[package])
        if name in namespace["__all__"]:
            for module in modules:
                names = vars(import_module(f"{package}.{module}"))
                if name in names:
                    return namespace.setdefault(name, names[name])
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find
