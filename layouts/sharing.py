"""The cache that lets a `@generate` body ask a lexer for the same token on every line."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Method = TypeVar("Method", bound=Callable[..., object])

_MOST_SHARED = 512


class Sharing:
    """An object with `@shared` methods. What they made lives no longer than it does, and is not copied with it."""

    def __init__(self) -> None:
        self._made: dict[object, object] = {}

    def __getstate__(self) -> dict[str, object]:
        return {**self.__dict__, "_made": {}}


def shared(method: Method) -> Method:
    """The same arguments give the same object again, so that it is built and compiled once."""

    @wraps(method)
    def find_or_make(self: Sharing, *arguments: Any, **options: Any) -> object:
        key = (method, arguments, *options.items()) if options else (method, arguments)
        try:
            return self._made[key]
        except KeyError:
            pass
        except TypeError:  # an argument such as a list
            key = ()
        made = method(self, *arguments, **options)
        if len(self._made) >= _MOST_SHARED:
            self._made.clear()
        if key:
            self._made[key] = made
        return made

    return cast(Method, find_or_make)
