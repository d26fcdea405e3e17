"""Runs plans over a grid of settings, and compares them."""

from aparejo.study.cases import Case, Study, load_study
from aparejo.study.runner import StudyResult, run_study

__all__ = ["Case", "Study", "StudyResult", "load_study", "run_study"]
