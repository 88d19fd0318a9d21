"""Timing and memory."""

import gc
import time
import tracemalloc
from collections.abc import Callable, Mapping
from contextlib import suppress

from indentation import ParseError

Job = Callable[[], object]


def best_times(jobs: Mapping[str, Job], rounds: int = 7) -> dict[str, float]:
    """Seconds for each job. The jobs take turns, so that a slow spell of the machine hits them all."""
    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(rounds):
        for name, job in jobs.items():
            gc.collect()
            start = time.perf_counter()
            job()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def peak_bytes(job: Job) -> int:
    gc.collect()
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def attempt(parse: Callable[[str], object], text: str) -> bool:
    with suppress(ParseError):
        parse(text)
        return True
    return False
