"""What only a real process shows: pipes, signals, terminals and locales."""

import os
import select
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

pty = pytest.importorskip("pty")


def test_a_closed_pipe_ends_quietly(spawn, sales):
    line = "forecast sales.csv --time month --order 1,0,0 --steps 5000"
    with spawn(line, {"PYTHONUNBUFFERED": ""}) as process:
        assert process.stdout.readline().startswith(b"series,")
        process.stdout.read(1000)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_standard_output_is_one_line(spawn, sales):
    with (
        open("/dev/full", "wb") as full,
        spawn("fit sales.csv --time month --order 1,0,0", stdout=full) as process,
    ):
        assert process.stderr.read() == b"wold: error: standard output: No space left on device\n"
        assert process.wait() == 1


def test_csv_is_utf8_in_any_locale(spawn, write_csv):
    write_csv("x.csv", {"東京": np.sin(np.arange(30.0) ** 2), "größe": [1.5] + [np.nan] * 29})
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    with open("x.csv", "rb") as file:
        out, err = spawn("fit - --order 1,0,0", ascii_only, stdin=file).communicate()
    assert [line.split(",")[0] for line in out.decode().split()] == ["series", "東京", "größe"]
    assert rb"'gr\xf6\xdfe'" in err


def test_redirected_input_is_not_overwritten(spawn, sales):
    with open("sales.csv", "rb") as file:
        _, err = spawn("fit --output sales.csv", stdin=file).communicate()
    assert b"it is the input" in err


def test_ctrl_c_during_the_progress_bar(spawn):
    np.save("x.npy", np.random.default_rng(0).standard_normal((2000, 300)))
    ours, theirs = pty.openpty()
    with spawn("fit x.npy --by-row --period 24 --output a.csv", stderr=theirs) as process:
        try:
            seen = b""
            # The bar's second drawing shows that the fits are under way.
            while seen.count(b"/2,000 series") < 2 and select.select([ours], [], [], 60)[0]:
                seen += os.read(ours, 4096)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
        finally:
            process.kill()
    while select.select([ours], [], [], 0.1)[0]:
        seen += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert seen.endswith(b"\nwold: interrupted\r\n")
    assert b"Traceback" not in seen
    assert os.listdir() == ["x.npy"]


def test_ctrl_c_while_waiting_for_input(spawn):
    with spawn("fit", stdin=subprocess.PIPE) as process:
        try:
            process.stdin.write(b"1\n" * 1_000_000)  # returns once the command is reading
            process.stdin.flush()
            time.sleep(0.5)  # for it to drain the pipe and wait
            process.send_signal(signal.SIGINT)
            assert process.wait(20) == 130
        finally:
            process.kill()


def test_help_loads_no_extra(spawn):
    out, err = spawn("forecast --help", {"PYTHONPROFILEIMPORTTIME": "1"}).communicate()
    loaded = {line.rpartition("|")[2].strip() for line in err.decode().splitlines()}
    assert b"--steps" in out
    assert "numpy" in loaded
    assert not loaded & {"polars", "matplotlib", "charset_normalizer", "scipy", "narwhals"}


def test_the_first_example_of_the_help_is_a_forecast_with_a_plot(command, spawn, sales):
    pytest.importorskip("matplotlib")
    first = command("--help").out.partition("examples:\n  wold ")[2].splitlines()[0]
    with spawn(first) as process:
        out, _ = process.communicate()
    assert process.returncode == 0
    assert len(out.splitlines()) == 1 + 2 * 12
    assert Path("forecast.png").read_bytes().startswith(b"\x89PNG")
