"""Between a program and the shell: exit codes, the two output streams, and errors as messages."""

import atexit
import errno
import io
import json
import os
import signal
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from enum import IntEnum
from typing import NoReturn, TextIO

import click

from cctcsp.errors import EngineFault, InputError, Undecided
from cctcsp.report.terminal import coloured, printable, write

_MOST_FAULTS_SHOWN = 5
_heard_ctrl_c = threading.Event()


class Exit(IntEnum):
    """A command's callback returns one of these. None counts as `OK`."""

    OK = 0
    NO = 1  # infeasible, not valid, or a disagreement
    BAD_INPUT = 2
    UNDECIDED = 3
    FAULT = 4
    INTERRUPTED = 130


def say(*lines: str) -> bool:
    """Prints printable lines to standard output. False says that its reader has just left.

    That is no error, so the command can still write its files and give its exit code.
    """
    try:
        write(sys.stdout, "".join(f"{line}\n" for line in lines))
    except OSError as error:
        _give_up_output(error)
        return False
    return True


def say_bytes(data: bytes) -> None:
    try:
        rest = memoryview(data)
        while rest and sys.stdout is not None:  # an unbuffered stream may take only a part
            rest = rest[sys.stdout.buffer.write(rest) :]
            sys.stdout.buffer.flush()
    except OSError as error:
        _give_up_output(error)


def _give_up_output(error: OSError) -> None:
    _discard(sys.stdout)
    if not isinstance(error, BrokenPipeError):
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def say_json(document: object) -> bool:
    """One line of ASCII, which is right in every encoding."""
    return say(json.dumps(document))


def remark(*lines: str) -> None:
    """Prints printable lines to standard error. Failing to do so never costs an answer."""
    try:
        write(sys.stderr, "".join(f"{line}\n" for line in lines))
    except OSError:
        _discard(sys.stderr)


def warn(text: str) -> None:
    remark(f"{coloured('warning:', 'yellow', sys.stderr)} {printable(text)}")


def complain(*faults: str) -> None:
    remark(*(f"{coloured('error:', 'red', sys.stderr)} {printable(fault)}" for fault in faults))


def _discard(stream: TextIO) -> None:
    """Or else Python would try the stream again as it exits, and report the failure."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def run_command(command: click.Command, name: str, arguments: Sequence[str]) -> int:
    """Runs the command to its exit code. Whatever goes wrong becomes a message."""
    try:
        with command.make_context(name, list(arguments), help_option_names=["-h", "--help"]) as ctx:
            return int(command.invoke(ctx) or Exit.OK)
    except click.exceptions.Exit as done:
        return done.exit_code
    except (Exception, KeyboardInterrupt) as error:
        return _report(error, name)


def _report(error: BaseException, name: str) -> Exit:
    # A library that is interrupted as it loads may turn that into any other exception.
    if isinstance(error, KeyboardInterrupt | click.Abort) or _heard_ctrl_c.is_set():
        remark("interrupted")
        return Exit.INTERRUPTED
    match error:
        case InputError():
            complain(*error.faults)
            return Exit.BAD_INPUT
        case click.ClickException():
            _report_usage(error)
            return Exit.BAD_INPUT
        case Undecided() | MemoryError():
            remark(f"undecided: {printable(str(error)) or 'out of memory'}")
            return Exit.UNDECIDED
        case BrokenPipeError():  # under click's own output, such as the help
            _discard(sys.stdout)
            return Exit.OK
        case OSError(errno=errno.ENOSPC | errno.EDQUOT):  # likewise, or in a scratch folder
            _discard(sys.stdout)
            complain(f"cannot write: {error.strerror}")
            return Exit.BAD_INPUT
    _report_fault(error, name)
    return Exit.FAULT


def _report_usage(error: click.ClickException) -> None:
    if isinstance(error, click.exceptions.NoArgsIsHelpError):
        remark(error.format_message())
        return
    complain(" ".join(error.format_message().split()))
    if isinstance(error, click.UsageError) and error.ctx:
        remark(f"See `{error.ctx.command_path} --help`.")


def _report_fault(error: BaseException, name: str) -> None:
    if os.environ.get("CCTCSP_DEBUG"):
        import traceback

        remark("".join(traceback.format_exception(error)))
    if isinstance(error, EngineFault):
        complain(str(EngineFault(error.engine, error.faults[:_MOST_FAULTS_SHOWN])))
    else:
        complain(f"{type(error).__name__}: {error}")
    remark(f"This is a fault in {name}, not in your input. CCTCSP_DEBUG=1 shows where it arose.")


def run_program(command: click.Command, name: str) -> NoReturn:
    """Runs the command as the whole process, on its arguments."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, _on_ctrl_c)
        sys.unraisablehook = _repeat_lost_ctrl_c
    code: int = Exit.FAULT
    atexit.register(lambda: _outrun_engines(code))  # registered first, so called last
    try:
        code = run_command(command, name, sys.argv[1:])
    except KeyboardInterrupt:  # a second one, during the message about the first
        code = Exit.INTERRUPTED
    sys.exit(code)


def _on_ctrl_c(*_: object) -> None:
    _heard_ctrl_c.set()
    raise KeyboardInterrupt


def _repeat_lost_ctrl_c(lost: "sys.UnraisableHookArgs") -> None:
    """Python drops an exception that lands in a finalizer, such as those of the import system."""
    if lost.exc_type is KeyboardInterrupt:
        threading.Timer(0.01, os.kill, (os.getpid(), signal.SIGINT)).start()
    else:
        sys.__unraisablehook__(lost)


def _outrun_engines(code: int) -> None:
    """An engine that was left behind may abort the process if it outlives the interpreter."""
    if any(thread.name == "cctcsp" for thread in threading.enumerate()):
        os._exit(code)
