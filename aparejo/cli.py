"""The entry point of the `aparejo` program."""

import gc
import io
import os
import sys

from aparejo.commands.root import cli


def main() -> None:
    """Tunes the process for one short run, and runs the command line."""
    # A run makes many objects and frees few, and its matrices are too small to repay starting threads.
    gc.set_threshold(1_000_000, 20, 20)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A Windows pipe has a narrow code page, and a missing letter must not stop a run.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    # On Windows click would expand wildcards and variables in the user's text.
    try:
        cli(prog_name="aparejo", windows_expand_args=False)
    finally:
        gc.freeze()  # nothing needs collecting on the way out
