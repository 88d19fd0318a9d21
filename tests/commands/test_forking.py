import os
import subprocess
import sys
from pathlib import Path

import pytest

PROGRAM = """
import threading, time
from indentation import forward
from indentation.compiler.codegen import CodeGenerator
from indentation.console import for_each_file
from layouts import Lexer

words, writing, write = forward("words"), threading.Event(), CodeGenerator.function
words.become(Lexer().identifier() << words.optional())

def write_slowly(*arguments):
    if not writing.is_set():
        writing.set()
        time.sleep(1)
    return write(*arguments)

CodeGenerator.function = write_slowly
threading.Thread(target=lambda: words.parse("a b", compiled=True)).start()
writing.wait()
for_each_file(["a", "b"], [], lambda file, many: words.parse(file, compiled=True), jobs=2)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
def test_workers_start_while_a_thread_compiles():
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[2])}
    assert subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment, timeout=60) == b"ab"
