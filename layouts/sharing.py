"""The cache that lets a `@generate` body ask a lexer for the same token on every line."""

import copy
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

Method = TypeVar("Method", bound=Callable[..., object])

_MOST_SHARED = 512


class Cache(dict[object, object]):
    """What one lexer has made under some `settings`. It is pickled as an empty one."""

    def __init__(self, settings: list[object] | None = None) -> None:
        self.settings = settings and [copy.copy(setting) for setting in settings]

    def __reduce__(self) -> tuple[object, ...]:
        return Cache, (self.settings,)


def shared(method: Method) -> Method:
    """The same arguments give the same object again, so that it is built and compiled once.

    A cache with `settings` is a subclass's, and may be out of date.
    """

    @wraps(method)
    def find_or_make(self: Any, *arguments: Any, **options: Any) -> object:
        key = (method, arguments, *options.items()) if options else (method, arguments)
        for value in (*arguments, *options.values()) if options else arguments:
            if type(value) is not str:  # a member of a StrEnum equals its text, but is another result
                key += (id(value),)
        cache = self._shared_parsers
        if cache is None or cache.settings is not None:
            cache = self._renew_shared_parsers()
        try:
            return cache[key]
        except KeyError:
            pass
        except TypeError:  # an argument such as a list
            return method(self, *arguments, **options)
        if len(cache) >= _MOST_SHARED:
            cache.clear()
        made = cache[key] = method(self, *arguments, **options)
        return made

    return cast(Method, find_or_make)
