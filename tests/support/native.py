"""Compiles C against the installed header and library, as another project would."""

import os
import shlex
import subprocess

import wold

CC = shlex.split(os.environ.get("CC", "cc"))
CXX = shlex.split(os.environ.get("CXX", "c++"))
STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]


def run(*command, **options):
    """Return what the command printed; it must succeed."""
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def build(source, output, *flags, compiler=CC, include=None):
    folders = [f"-I{include or wold.get_include()}", f"-L{wold.get_library_dir()}"]
    run(*compiler, *STRICT, *flags, *folders, source, "-o", output, "-lwold", "-lm")
    return output
