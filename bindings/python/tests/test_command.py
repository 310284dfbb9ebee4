"""The `elpis` command that the wheel installs."""

import re
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import elpis

COMMAND = Path(sys.executable).with_name("elpis")


def run(*words, text=""):
    return subprocess.run(words, input=text, capture_output=True, text=True, timeout=60)


def test_it_prints_what_the_tutorial_shows():
    tutorial = Path("docs/tutorial.md").read_text(encoding="utf-8")
    calls = re.findall(r"^\$ elpis ([^|<\n]*)\n((?:(?!\$ |```).*\n)*)", tutorial, re.MULTILINE)
    assert len(calls) >= 8
    for words, expected in calls:
        # How many answers come before an optimum is up to the search.
        printed = run(COMMAND, *shlex.split(words)).stdout
        assert re.sub(r"Answer: \d+", "", printed) == re.sub(r"Answer: \d+", "", expected)


@pytest.mark.parametrize("name", ["scholarship", "loop", "rumour", "yale", "corridor", "dock"])
def test_the_module_finds_what_the_command_does(name):
    path = f"testdata/{name}.lp"
    printed = re.findall(r"^Answer: .*\n(.*)", run(COMMAND, "-n", "0", path).stdout, re.MULTILINE)
    assert printed
    assert [str(view) for view in elpis.Program(files=path).world_views()] == printed


def test_bad_input_has_its_exit_status():
    result = run(sys.executable, "-m", "elpis", text="p(X).")
    assert result.returncode == 65
    assert "unsafe" in result.stderr


def test_a_link_named_clingo_stands_in_for_it(tmp_path):
    (tmp_path / "clingo").symlink_to(COMMAND)
    result = run(tmp_path / "clingo", "0", text="{ a }.")
    assert (result.returncode, result.stdout.count("Answer:")) == (30, 2)


def test_ctrl_c_ends_it_in_good_order():
    words = [COMMAND, "-n", "0", "testdata/pairs.lp"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(10_000)
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=60)
    assert b"SATISFIABLE" in output[-200:]
    assert b"Traceback" not in errors
