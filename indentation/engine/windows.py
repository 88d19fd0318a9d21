"""A part of a file as the input, in which a parse stops before it comes near the end.

Otherwise a block would seem to end where the window does, and its callback would get half of it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from traceback import walk_tb

from .skipping import Skipper
from .source import TextSource


class Window(TextSource):
    limit: int | None = None
    _near_heads = b""

    @contextmanager
    def stopping_at(self, limit: int | None) -> Iterator[None]:
        """Meanwhile, a look at anything from `limit` on raises an error that `is_past_window` knows.

        The tables are cut short for this, so compiled code needs no test of its own.
        """
        self.limit = limit
        self._cut_columns()
        try:
            yield
        finally:
            self._restore_columns()
            self.limit = None

    def _cut_columns(self) -> None:
        kept = len(self.columns) if self.limit is None else self.limit
        self._further_columns = self.columns[kept:]
        del self.columns[kept:]

    def _restore_columns(self) -> None:
        self.columns += self._further_columns

    @property
    def heads(self) -> bytes:
        heads = super().heads
        if self.limit is not None and len(self._near_heads) != self.limit:
            self._near_heads = heads[: self.limit]
        return heads if self.limit is None else self._near_heads

    def adopt(self, skipper: Skipper) -> None:
        if self.limit is None:
            return super().adopt(skipper)
        self._restore_columns()
        super().adopt(skipper)
        return self._cut_columns()

    def skip(self, skipper: Skipper, position: int, trail: int) -> tuple[int, int]:
        position, trail = super().skip(skipper, position, trail)
        if self.limit is not None and self.limit <= position <= len(self.stream):
            raise IndexError(position)
        return position, trail


def is_past_window(error: Exception) -> bool:
    """Whether it comes from the engines, and not from a callback. Compiled code belongs to no module."""
    *_, (frame, _) = walk_tb(error.__traceback__)
    module = frame.f_globals.get("__name__", "indentation.compiler")
    return type(error) is IndexError and module.startswith(("indentation.engine", "indentation.compiler"))
