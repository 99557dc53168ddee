"""Every command and option of the release is still there, with its default and its choices."""

import argparse
import json
import runpy
import sys
from pathlib import Path
from unittest import mock

import pytest

KEPT = Path(__file__).with_name("command.json")


class ParserBuilt(BaseException):
    """Carries the parser out of the command, before anything runs."""


def arguments_of_commands():
    """Return, for wold and each of its commands, a description of every argument."""

    def stop(parser, *_):
        raise ParserBuilt(parser)

    with (
        mock.patch.object(argparse.ArgumentParser, "parse_known_args", stop),
        mock.patch.object(sys, "argv", ["wold", "--version"]),
        pytest.raises(ParserBuilt) as built,
    ):
        runpy.run_module("wold", run_name="__main__")
    (parser,) = built.value.args
    (commands,) = (one.choices for one in parser._actions if one.nargs == argparse.PARSER)
    return {name: arguments_of(one) for name, one in {"wold": parser, **commands}.items()}


def arguments_of(parser):
    arguments = {}
    positional = [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        for name in action.option_strings or [f"argument {positional.index(action) + 1}"]:
            arguments[name] = {
                "values": action.nargs,
                "required": action.required,
                "default": repr(action.default),
                "choices": action.choices and list(map(str, action.choices)),
            }
    return arguments


def test_the_command_contains_that_of_the_release():
    today = arguments_of_commands()
    for command, kept in json.loads(KEPT.read_text()).items():
        for name, old in kept.items():
            new, where = today[command][name], f"{command} {name}"
            assert (new["values"], new["default"]) == (old["values"], old["default"]), where
            assert old["required"] or not new["required"], where
            if new["choices"]:
                assert old["choices"], where
                assert set(old["choices"]) <= set(new["choices"]), where
        added = today[command].keys() - kept.keys()
        assert not [name for name in added if today[command][name]["required"]], command
