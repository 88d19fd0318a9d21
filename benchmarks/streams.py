"""Reading a large file item by item, and Python source into an outline."""

import io
import subprocess
import sys
import sysconfig
import tempfile
import tokenize
from collections import deque
from pathlib import Path

from layouts import python

from . import settings
from .measure import best_times

_MEGABYTES = 200
_COUNT_ITEMS = """
import re, sys
from benchmarks.settings import ours
from indentation import parse_items
count = sum(1 for _ in parse_items(ours(), sys.argv[1]))
print(count, re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def large_file() -> None:
    if sys.platform != "linux":
        print("\nA large file: skipped, since the peak memory is read from Linux's /proc")
        return
    piece = settings.many_lines(10_000)
    copies = _MEGABYTES * 10**6 // len(piece) + 1
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.conf")
        with path.open("w", encoding="utf-8") as file:
            file.writelines([piece] * copies)
        count, kibibytes = map(int, subprocess.check_output([sys.executable, "-c", _COUNT_ITEMS, path]).split())
    if count != copies * len(settings.ours().parse(piece)):
        sys.exit("parse_items gives another number of items than parse")
    print(f"\nparse_items on {_MEGABYTES} MB, {count:,} items: the process peaks at {kibibytes * 1024 / 10**6:.0f} MB")


def outline() -> None:
    paths = sorted(Path(sysconfig.get_path("stdlib")).glob("*.py"))
    sources = [path.read_text(encoding="utf-8") for path in paths]
    jobs = {
        "ours": lambda: deque(map(python.outline, sources), 0),
        "peer": lambda: deque((list(tokenize.generate_tokens(io.StringIO(text).readline)) for text in sources), 0),
    }
    ours, theirs = best_times(jobs, rounds=3).values()
    print(
        f"\npython.outline on {len(sources)} files of the standard library: {ours / theirs:.2f} times tokenize's time"
    )
