"""Chapter 10.3: the core schema, which says what a scalar means."""

import re
from collections.abc import Callable

CORE = "tag:yaml.org,2002:"
_LONGEST_INTEGER = 3000  # Python converts long integers to and from text in quadratic time, and refuses the longest


def _integer(text: str) -> int:
    if len(text) > _LONGEST_INTEGER:
        raise ValueError(f"an integer can have at most {_LONGEST_INTEGER:,} digits")
    return int(text, 0 if text[:2] in ("0o", "0x") else 10)


def _float(text: str) -> float:
    return float(text.replace(".", "") if text[-1].isalpha() else text)


_TYPES: dict[str, tuple[str, Callable[[str], object]]] = {
    "null": ("null|Null|NULL|~|", lambda text: None),
    "bool": ("true|True|TRUE|false|False|FALSE", lambda text: text[0] in "tT"),
    "int": ("[-+]?[0-9]+|0o[0-7]+|0x[0-9a-fA-F]+", _integer),
    "float": (
        r"[-+]?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)(?:[eE][-+]?[0-9]+)?|[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN)",
        _float,
    ),
}
_ANY_TYPE = re.compile("|".join(f"(?P<{name}>{pattern})" for name, (pattern, _) in _TYPES.items()))
_KIND_OF_TAG = {CORE + "seq": "sequence", CORE + "map": "mapping"} | {
    CORE + name: "scalar" for name in ["str", *_TYPES]
}


def check_kind(tag: str, kind: str) -> None:
    """Raises ValueError if the tag is for another kind of node."""
    if _KIND_OF_TAG.get(tag, kind) != kind:
        raise ValueError(f"`!!{tag.removeprefix(CORE)}` cannot tag a {kind}")


def scalar_value(text: str, plain: bool, tag: str | None) -> object:
    """Raises ValueError if the text does not fit the tag. An unknown tag changes nothing."""
    if tag in _KIND_OF_TAG:
        name = tag.removeprefix(CORE)
        if name == "str":
            return text
        pattern, convert = _TYPES[name]
        if not re.fullmatch(pattern, text):
            raise ValueError(f"this is not a valid `!!{name}`")
        return convert(text)
    found = _ANY_TYPE.fullmatch(text) if plain and tag != "!" else None
    return _TYPES[found.lastgroup][1](text) if found and found.lastgroup else text
