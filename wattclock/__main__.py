"""Sets the process up for the command line."""

import gc
import io
import os
import signal
import sys
from types import FrameType


def main() -> None:
    # A shell starts background jobs with Ctrl-C ignored, and asyncio would leave it so.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, _as_ctrl_c)
    # A large round's messages all live until it closes. By default they are scanned over and over.
    gc.set_threshold(50_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # a bid's matrices are tiny
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        from wattclock.cli import app

        app(prog_name="wattclock")
    except KeyboardInterrupt:  # during the imports
        sys.exit("wattclock: interrupted")


def _as_ctrl_c(number: int, frame: FrameType | None) -> None:
    """While a loop runs, the handler is asyncio's, which cancels the job and lets it tidy up."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # a second would break into the tidying
    handler = signal.getsignal(signal.SIGINT)
    if callable(handler):
        handler(signal.SIGINT, frame)


if __name__ == "__main__":
    main()
