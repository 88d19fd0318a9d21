import io
import os
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from indentation import ParseError, parse_file
from indentation.console import for_each_file, run_command
from layouts import Lexer

ROOT = Path(__file__).parents[2]
lex = Lexer()
words = lex.document(lex.identifier().many())
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs fork")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for number in range(12):
        Path(f"{number:02}.txt").write_text("word " * (2000 if number == 0 else number) + "?" * (number % 5 == 4))
    return "."


def count_words(file, one_of_many):
    return f"{len(parse_file(words, file))}\n"


def test_a_file_opened_as_text(tmp_path):
    assert parse_file(words, io.StringIO("\ufeffa\r\nb")) == ["a", "b"]
    (tmp_path / "old.txt").write_bytes(b"a\ncaf\xe9 au lait")
    expected = r"old\.txt:2:4: byte 0xE9 is not valid UTF-8"
    with open(tmp_path / "old.txt", encoding="utf-8") as file, pytest.raises(ParseError, match=expected):
        parse_file(words, file)


def test_an_action_can_give_output_and_several_errors(folder, capsys):
    def two_errors(text):
        return len(text), [ParseError((), text, index, reason="wrong") for index in (0, 5)]

    def action(file, one_of_many):
        size, errors = parse_file(two_errors, file)
        assert [error.path for error in errors] == [file, file]
        return f"{size}\n", errors

    assert for_each_file(["02.txt"], [], action) == 1
    out, err = capsys.readouterr()
    assert out == "10\n" and "02.txt:1:1: wrong" in err and "02.txt:1:6: wrong" in err
    assert for_each_file(["02.txt"], [], lambda file, _: ("fine", [])) == 0


def test_folders_to_skip(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name in "build/a.txt", "src/build/b.txt", "src/c.txt":
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).touch()
    for_each_file([".", "build"], [".txt"], lambda file, _: Path(file).stem, skip_folders=["build"])
    assert capsys.readouterr().out == "ca"


@pytest.mark.parametrize("jobs", [3, None])
def test_jobs_change_neither_the_output_nor_its_order(folder, capsys, jobs):
    alone = for_each_file([folder, "missing"], [".txt"], count_words), *capsys.readouterr()
    assert alone[1].split() == ["2000", "1", "2", "3", "5", "6", "7", "8", "10", "11"]
    assert (for_each_file([folder, "missing"], [".txt"], count_words, jobs=jobs), *capsys.readouterr()) == alone


@linux_only
def test_jobs_run_in_other_processes(folder, capsys):
    for_each_file([folder], [".txt"], lambda file, _: f"{os.getpid()}\n", jobs=2)
    processes = capsys.readouterr().out.split()
    assert len(processes) == 12 and str(os.getpid()) not in processes


@linux_only
def test_a_worker_that_dies_is_reported(folder, capsys):
    assert run_command(lambda: for_each_file([folder], [".txt"], lambda file, _: os._exit(1), jobs=2)) == 1
    assert "worker process was killed" in capsys.readouterr().err


class Undefined(Exception):
    def __init__(self, name, line=None):
        super().__init__(f"{name} is undefined on line {line}")
        self.name = name


class Unsendable(Exception):
    def __init__(self):
        super().__init__("no way")
        self.function = lambda: None


@linux_only
@pytest.mark.parametrize(
    "error, kind, message",
    [
        (KeyError("k"), KeyError, "^'k'$"),
        (Undefined("x", 3), Undefined, "^x is undefined on line 3$"),
        (Unsendable(), RuntimeError, "Unsendable: no way$"),
        (SystemExit(3), SystemExit, "^3$"),
    ],
)
def test_an_exception_arrives_in_its_turn_with_its_traceback(capsys, error, kind, message):
    def action(file, one_of_many):
        if file == "b":
            raise error
        return file

    with pytest.raises(kind, match=message) as caught:
        for_each_file(["a", "b", "c"], [], action, jobs=2)
    assert capsys.readouterr().out == "a" and "in action" in str(caught.value.__cause__)


def run_program(text, tmp_path):
    """Its exit status and output. It must end, and leave no temporary file."""
    imports = "import os, signal, sys, threading, time\nfrom indentation.console import for_each_file, run_command\n"
    done = subprocess.run(
        [sys.executable, "-c", imports + textwrap.dedent(text)],
        capture_output=True,
        text=True,
        env={**os.environ, "PYTHONPATH": str(ROOT), "TMPDIR": str(tmp_path), "PYTHONWARNINGS": "ignore"},
        timeout=60,
    )
    assert list(tmp_path.iterdir()) == []
    return done.returncode, done.stdout + done.stderr


@linux_only
def test_an_idle_worker_that_dies_is_reported(tmp_path):
    program = """
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        def action(file, many):
            time.sleep(100) if file == "slow" else threading.Timer(0.1, os._exit, [1]).start()
            return ""
        sys.exit(run_command(lambda: for_each_file(["slow", "quick"], [], action, jobs=2)))
    """
    status, output = run_program(program, tmp_path)
    assert status == 1 and output.startswith("a worker process was killed")


@linux_only
def test_workers_start_while_a_thread_holds_the_lock_of_a_cached_property(tmp_path):
    program = """
        from functools import cached_property
        inside = threading.Event()
        class Slow:
            @cached_property
            def value(self):
                if not inside.is_set():
                    inside.set()
                    time.sleep(100)
                return "."
        threading.Thread(target=lambda: Slow().value, daemon=True).start()
        inside.wait()
        for_each_file(["a", "b"], [], lambda file, many: Slow().value, jobs=2)
    """
    assert run_program(program, tmp_path) == (0, "..")


@linux_only
def test_more_files_than_are_sent_at_once(capsys):
    names = [f"{number} " for number in range(600)]
    assert for_each_file(names, [], lambda file, _: file, jobs=2) == 0
    assert capsys.readouterr().out == "".join(names)


SLOW_COMMAND = """
import sys, time
from indentation.console import for_each_file, run_command
def action(file, many):
    time.sleep(0 if file.endswith("00.txt") else float(sys.argv[1]))
    return "done\\n"
sys.exit(run_command(lambda: for_each_file(["."], [".txt"], action, jobs=2)))
"""


@linux_only
@pytest.mark.parametrize("stop, seconds, status", [("ctrl-c", 60, 130), ("close", 0.1, 141), ("kill", 0.1, -9)])
def test_stopping_parallel_work_is_quiet_and_leaves_no_process(folder, stop, seconds, status):
    with subprocess.Popen(
        [sys.executable, "-c", SLOW_COMMAND, str(seconds)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as process:
        assert process.stdout.readline() == b"done\n"
        if stop == "ctrl-c":
            os.killpg(process.pid, signal.SIGINT)
        elif stop == "kill":
            process.kill()
        else:
            process.stdout.close()
        # Standard error ends only when every worker has.
        assert (process.communicate(timeout=20)[1], process.returncode) == (b"", status)
