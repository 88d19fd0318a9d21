"""Locks that are safe in a program that forks."""

import os
from contextlib import AbstractContextManager
from threading import RLock


def lock_that_a_fork_waits_for() -> AbstractContextManager[object]:
    """Otherwise the child would get it locked by a thread that it does not have. Such a lock is never freed."""
    lock = RLock()
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(before=lock.acquire, after_in_parent=lock.release, after_in_child=lock.release)
    return lock
