"""Runs the command line for `python -m aparejo`, which is how the CAD plug-in calls it."""

from aparejo.cli import main

if __name__ == "__main__":
    main()
