"""The wold command."""

import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from enum import IntEnum
from importlib import import_module

from wold._base.extras import needs_extra
from wold._cli.library_messages import in_command_terms, warnings_as_remarks
from wold._cli.messages import UsageError, UserError, remark


class Exit(IntEnum):
    DONE = 0
    FAILED = 1
    USAGE = 2
    BUG = 70  # EX_SOFTWARE
    INTERRUPTED = 130  # what a shell reports for SIGINT
    PIPE_CLOSED = 141  # and for SIGPIPE


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit code."""
    try:
        with warnings_as_remarks():
            code = _run(sys.argv[1:] if argv is None else list(argv))
    except KeyboardInterrupt:
        remark("interrupted")
        code = Exit.INTERRUPTED
    except BrokenPipeError:
        code = Exit.PIPE_CLOSED
    except (UserError, ValueError, OSError, MemoryError, ImportError) as error:
        remark(f"error: {_explain(error)}")
        code = Exit.USAGE if isinstance(error, UsageError) else Exit.FAILED
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        remark(f"internal error: {error!r}; to report it, run again with PYTHONDEVMODE=1")
        code = Exit.BUG
    _drop_what_cannot_be_written()
    return code.value


def _run(argv: list[str]) -> Exit:
    # These load here so that Ctrl-C during their import is handled too.
    from wold._cli import destinations, parser, report  # noqa: PLC0415

    try:
        args = parser.parse(argv)
    except SystemExit as stop:  # after help or the version
        return Exit.USAGE if stop.code else Exit.DONE
    destinations.check(args)
    _load_extra(plots=args.plot is not None)
    outcome = args.run(args)
    report.deliver(outcome, args)
    return Exit.DONE if outcome.has_result else Exit.FAILED


def _load_extra(plots: bool) -> None:
    with needs_extra("cli", "the wold command"):
        import_module("polars")
        if plots:
            import_module("matplotlib").use("agg")  # any other backend may look for a display
    if hasattr(signal, "siginterrupt"):
        # polars has the system resume a wait after Ctrl-C, so a wait for input would never end.
        signal.siginterrupt(signal.SIGINT, True)


def _explain(error: Exception) -> str:
    if isinstance(error, UserError):
        return str(error)
    if isinstance(error, MemoryError):
        return "there is not enough memory; take fewer series, steps or lags at a time"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return in_command_terms(error)


def _drop_what_cannot_be_written() -> None:
    """Discard output that cannot be flushed, or Python fails on it at exit with another code."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError), open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())
