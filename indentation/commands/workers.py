"""Running one function over many files on several cores."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

T = TypeVar("T")

_SECONDS_BETWEEN_CHECKS = 0.5
_work: Callable[[str], Any]  # set in each worker


def map_in_order(work: Callable[[str], T], names: Sequence[str], jobs: int) -> Generator[T, None, None]:
    """`work(name)` for each name, from `jobs` processes. Closing the iterator stops them."""
    # A fork inherits the grammar as built, and `work` need not be picklable. Elsewhere forking is unsafe or missing.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else None)
    others = set(multiprocessing.active_children())
    with ExitStack() as stack:
        try:
            with _ctrl_c_held_back():  # a worker would print a traceback if it came before `_start_worker`
                pool = stack.enter_context(context.Pool(jobs, _start_worker, [work]))
        except (ImportError, OSError):  # some sandboxes have no semaphores
            yield from map(work, names)
            return
        workers = set(multiprocessing.active_children()) - others
        results = pool.imap(_do_work, names)
        while True:
            try:
                yield results.next(_SECONDS_BETWEEN_CHECKS)
            except StopIteration:
                return
            except multiprocessing.TimeoutError:
                # A pool waits for ever for the result of a worker that has died.
                if len(workers) < jobs or not all(worker.is_alive() for worker in workers):
                    raise OSError("a worker process was killed, perhaps for want of memory; try one job") from None


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(work: Callable[[str], object]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # on Ctrl-C the parent stops the workers
    if sys.platform != "win32":
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # no traceback if the parent has gone
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers, and they would hold its output open."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _do_work(name: str) -> Any:
    return _work(name)
