"""Running one function over many files on several cores."""

import copy
import multiprocessing
import os
import pickle
import shutil
import signal
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.process import BaseProcess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple, TypeVar

from .forking import load_what_a_parse_needs, renew_locks

T = TypeVar("T")

_FILES_AHEAD_PER_JOB = 128
_MOST_JOBS_ON_WINDOWS = 61
_work: Callable[[str], Any]  # set in each worker


def map_in_order(work: Callable[[str], T], names: Sequence[str], jobs: int) -> Generator[T, None, None]:
    """`work(name)` for each name, from `jobs` processes. Closing the iterator stops them."""

    def submit(number: int) -> Future[Path]:
        return pool.submit(_do_work, names[number], Path(folder, str(number)))

    with ExitStack() as stack:
        try:
            try:
                with _ctrl_c_held_back():  # a worker would print a traceback if it came before `_start_worker`
                    folder = stack.enter_context(TemporaryDirectory(prefix="indentation-", ignore_cleanup_errors=True))
                    pool = stack.enter_context(_pool(work, jobs, folder))
                    pending = deque(map(submit, range(min(len(names), jobs * _FILES_AHEAD_PER_JOB))))
            except (ImportError, NotImplementedError, OSError):  # some sandboxes have no semaphores
                stack.close()
                yield from map(work, names)
                return
            unsent = iter(range(len(pending), len(names)))
            while pending:
                yield _collect(pending.popleft().result())
                if (number := next(unsent, None)) is not None:
                    pending.append(submit(number))
        except BrokenProcessPool:
            raise OSError("a worker process was killed, perhaps for want of memory; try one job") from None


@contextmanager
def _pool(work: Callable[[str], object], jobs: int, folder: str) -> Iterator[ProcessPoolExecutor]:
    """An executor that does not wait for its workers at the end."""
    # A fork inherits the grammar as built, and `work` need not be picklable. Elsewhere forking is unsafe or missing.
    forks = sys.platform == "linux"
    usual: Any = multiprocessing.get_context("fork" if forks else None)
    forks_among_threads = forks and threading.active_count() > 1
    if forks_among_threads:
        load_what_a_parse_needs()
    workers: list[BaseProcess] = []

    def new_worker(**arguments: object) -> BaseProcess:
        workers.append(usual.Process(**arguments))
        return workers[-1]

    context = copy.copy(usual)
    context.Process = new_worker  # before Python 3.14, an executor has no way to stop its workers
    jobs = min(jobs, _MOST_JOBS_ON_WINDOWS) if sys.platform == "win32" else jobs
    with ProcessPoolExecutor(jobs, context, _start_worker, (work, folder, forks_among_threads)) as pool:
        try:
            yield pool
        finally:
            for worker in workers:
                if worker.pid is not None:
                    worker.kill()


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


def _collect(path: Path) -> Any:
    result = pickle.loads(path.read_bytes())
    path.unlink()
    if isinstance(result, _Raised):
        raise result.error from _InWorker(result.traceback)
    return result


class _Raised(NamedTuple):
    error: Any
    traceback: str


class _InWorker(Exception):
    """The traceback of an exception that comes from a worker."""


# In a worker


def _start_worker(work: Callable[[str], object], folder: str, forked_among_threads: bool) -> None:
    global _work
    _work = work
    if forked_among_threads:
        renew_locks()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # on Ctrl-C the parent stops the workers
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # so does the executor, when one of them has died
    if sys.platform != "win32":
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # no traceback if the parent has gone
    threading.Thread(target=_end_with_parent, args=[folder], daemon=True).start()


def _end_with_parent(folder: str) -> None:
    """A parent that is killed cannot stop its workers, and they would hold its output open."""
    if parent := multiprocessing.parent_process():
        parent.join()
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)


def _do_work(name: str, path: Path) -> Path:
    """The result goes by a file: an executor waits for ever if a worker dies halfway through a long message."""
    try:
        result = _work(name)
        sys.stdout.flush()  # a worker is killed, and what `work` printed would be lost
    except BaseException as error:
        result = _Raised(_portable(error), "\n" + traceback.format_exc().rstrip())
    path.write_bytes(pickle.dumps(result))
    return path


def _portable(error: BaseException) -> object:
    """Something that unpickles as this exception, or failing that as one that names it."""
    for candidate in error, _WithoutInit(error):
        with suppress(Exception):
            arrived = pickle.loads(pickle.dumps(candidate))
            if type(arrived) is type(error) and str(arrived) == str(error):
                return candidate
    return RuntimeError(traceback.format_exception_only(error)[0].strip())


class _WithoutInit:
    """Pickle calls an exception's class with its `args`, which an `__init__` of the user's may not take."""

    def __init__(self, error: BaseException) -> None:
        self.error = error

    def __reduce__(self) -> tuple[object, ...]:
        return _bare_exception, (type(self.error), self.error.args), vars(self.error)


def _bare_exception(kind: type[BaseException], args: tuple[object, ...]) -> BaseException:
    return kind.__new__(kind, *args)
