"""Every public name with its parameters, and the commands' flags, as JSON.

For a new release: python tests/releases/signatures.py > tests/releases/VERSION/signatures.json
"""

import contextlib
import dataclasses
import inspect
import io
import json
import re
from importlib import import_module
from importlib.util import find_spec

MODULES = [
    *["indentation", "indentation.console", "indentation.formal", "layouts", "layouts.python"],
    *["indentation.editing", "indentation.testing"],
    *["haskell_subset", "haskell_subset.syntax", "yaml12"],
]
COMMANDS = [
    *(("indentation", action) for action in ("check", "show", "eliminate", "run", "diagram", "parse", "serve")),
    ("haskell_subset",),
]
OUR_PACKAGES = {name.partition(".")[0] for name in MODULES}


def parameters(function):
    """As in a `def`, without annotations."""
    words = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and not any(word.startswith("*") for word in words):
            words.append("*")
        words.append(str(parameter.replace(annotation=parameter.empty)))
    return words


def is_ours(value):
    return getattr(value, "__module__", "").partition(".")[0] in OUR_PACKAGES


def members(kind):
    """What the project's own classes give to `kind`: methods, operators, properties and fields."""
    found = {field.name: None for field in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else {}
    for owner in filter(is_ours, reversed(kind.__mro__)):
        for name in vars(owner):
            if not name.startswith("_") or re.fullmatch("__(call|r?or|add|mul|[lr]shift|and)__", name):
                value = getattr(kind, name)
                found[name] = (
                    parameters(value) if callable(value) and inspect.isroutine(value) and is_ours(value) else None
                )
    return {name: value for name, value in found.items() if not name.startswith("_") or name.endswith("__")}


def exported(module):
    """Without an `__all__`, its classes and its unions of them."""
    unions = getattr(module, "__annotations__", {})
    classes = [name for name, value in vars(module).items() if inspect.isclass(value) and is_ours(value)]
    return getattr(module, "__all__", [name for name in [*classes, *unions] if name != "Span"])


def flags(package, *words):
    with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.suppress(SystemExit):
        import_module(f"{package}.cli").main([*words, "--help"])
    return re.findall(r"(?:^  |, )(--?[A-Za-z][\w-]*)", output.getvalue().partition("options:")[2], re.MULTILINE)


def signatures():
    found = {}
    for module in map(import_module, filter(find_spec, MODULES)):
        for name in exported(module):
            value, path = getattr(module, name), f"{module.__name__}.{name}"
            is_class = inspect.isclass(value)
            is_built = is_class and (
                is_ours(value.__init__) or hasattr(value, "_fields") or dataclasses.is_dataclass(value)
            )
            if is_built and not issubclass(value, tuple):
                found[path] = parameters(value.__init__)[1:]
            else:
                found[path] = parameters(value) if is_built or inspect.isfunction(inspect.unwrap(value)) else None
            if is_class:
                found |= {f"{path}.{member}": words for member, words in members(value).items()}
    for command in COMMANDS:
        found |= {" ".join([*command, flag]): None for flag in flags(*command)}
    return dict(sorted(found.items()))


if __name__ == "__main__":
    lines = [f"{json.dumps(name)}: {json.dumps(words)}" for name, words in signatures().items()]
    print("{\n" + ",\n".join(lines) + "\n}")
