"""In: a command line. Out: an exit code. No engineering, and nothing heavy imported before a command needs it."""

from __future__ import annotations

import atexit
import gc
import io
import os
import signal
import sys
import threading
import warnings
from collections.abc import Sequence

from hormibim.cli.arguments import parser
from hormibim.model.errors import InputError

REFUSED, OUR_FAULT, INTERRUPTED = 2, 3, 130


def main(arguments: Sequence[str] | None = None) -> int:
    _prepare_process()
    given = parser().parse_args(arguments)
    from hormibim.cli import commands

    debugging = bool(os.environ.get("HORMIBIM_DEBUG"))
    try:
        with warnings.catch_warnings(action="default" if debugging else "ignore"):
            code: int = getattr(commands, given.command)(given)
        sys.stdout.flush()
        return code
    except InputError as error:
        print(f"hormibim: {error}", file=sys.stderr)
    except MemoryError:
        print("hormibim: out of memory. Raise mesh_m under [analysis], or split the model.", file=sys.stderr)
    except KeyboardInterrupt:
        print("hormibim: interrupted.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # `hormibim inspect … | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return INTERRUPTED
    except Exception as error:
        if debugging:
            raise
        print(
            f"hormibim: internal error ({type(error).__name__}: {error}). Nothing was written. "
            "Please report it; HORMIBIM_DEBUG=1 shows where it happened.",
            file=sys.stderr,
        )
        return OUR_FAULT
    return REFUSED


def supervised() -> int:
    """For a process that a batch or Blender starts: it stops when they close its standard input, or die."""

    def stop_when_closed() -> None:
        while os.read(0, 64):
            pass
        signal.raise_signal(signal.SIGTERM)

    threading.Thread(target=stop_when_closed, daemon=True).start()
    return main()


def _prepare_process() -> None:
    # The matrices are small: more threads only get in each other's way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A design makes millions of small objects and next to no cycles.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)  # so that they are not searched for cycles on the way out
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)
