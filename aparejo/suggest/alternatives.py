"""Up to three different ways to pass, or to save, each checked in full."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from aparejo.project import Project
from aparejo.result import design, input_error_checks
from aparejo.suggest.design_changes import ChangeKind, DesignChange, candidate_changes, system_of
from aparejo.suggest.search import NO_CHANGES, Search
from aparejo.suggest.trials import Trial, Trials
from engine.analysis.gravity import cached_framing
from engine.calc.checks import Check

DEFAULT_TRIALS = 70
DEFAULT_SECONDS = 300.0
_MAX_FULL_TRIALS = 6
_FAMILIES: tuple[tuple[tuple[ChangeKind, ...], float], ...] = (
    (("strength",), 0.1),
    (("thickness", "partition", "addition", "columns"), 0.35),
    (("concrete", "system"), 0.08),
)
"""Each is searched by itself, with this share of the trials, so that the ways differ in kind."""


@dataclass(frozen=True, eq=False)
class Suggestions:
    project: Project
    current: Trial
    alternatives: tuple[Trial, ...]
    """Cheapest first, and a change of system last. Empty if nothing within reach passes, or if nothing is saved."""
    nearest: Trial
    """The first way, or else the design that comes nearest to passing."""
    trials: int
    timed_out: bool
    unchecked: tuple[Check, ...]
    """The checks that could not be made. While there are any, nothing is saved."""
    fixed_steel_failures: tuple[Check, ...]
    """The failures of the project as it stands, if it fixes steel. No trial does."""


def suggest(
    project: Project,
    trials: int = DEFAULT_TRIALS,
    seconds: float = DEFAULT_SECONDS,
    progress: Callable[[], None] = lambda: None,
    kinds: Iterable[ChangeKind] | None = None,
) -> Suggestions:
    """The same input and number of `trials` give the same answer, unless `seconds` run out first."""
    with cached_framing():
        runs = Trials(project, seconds, progress)
        current = runs.full(NO_CHANGES)
        runs.draft(NO_CHANGES)
        unchecked = (*(current.design.pending if current.design else ()), *input_error_checks(project))
        fixed_steel_failures = tuple(
            check for check in (design(project).checks if project.steel else ()) if check.status == "fail"
        )
        failing = [check.storey or len(project.building.storeys) for check in current.worst if check.status == "fail"]
        changes = candidate_changes(project, max(failing, default=len(project.building.storeys)))
        search = Search(runs, [change for change in changes if kinds is None or change.kind in kinds])
        if current.passes and not current.edits.marks and not unchecked and not fixed_steel_failures:
            search.economise(trials)
        elif not current.passes:
            _search_for_passing(search, trials)
        alternatives = _verified_alternatives(search, current)
        nearest = (
            alternatives[0]
            if alternatives
            else current
            if current.passes
            else min(current, runs.full(search.best().scheme), key=lambda trial: trial.excess)
        )
    return Suggestions(
        project,
        current,
        tuple(alternatives),
        nearest,
        len(runs.drafts),
        runs.timed_out,
        unchecked,
        fixed_steel_failures,
    )


def _search_for_passing(search: Search, trials: int) -> None:
    if Search.can_enumerate(search.changes, trials):
        search.solve(search.changes, trials)
        return
    for family, share in _FAMILIES:
        search.solve([change for change in search.changes if change.kind in family], round(trials * share))
    search.improve(trials - len(search.trials.drafts))


def _kinds(changes: Iterable[tuple[DesignChange, int]]) -> frozenset[str]:
    return frozenset(change.kind for change, _level in changes)


def _verified_alternatives(search: Search, current: Trial) -> list[Trial]:
    """The cheapest of each mix of kinds that still passes once its tie-columns and bond beams are designed."""
    if current.passes and current.edits.marks:
        return [current]
    drafts = sorted(
        (trial for trial in search.trials.drafts.values() if trial.passes and trial.scheme),
        key=_rank,
    )
    alternatives: list[Trial] = []
    spent = 0
    for draft in drafts:
        # What only adds to a way that already passes is no other way.
        repeats = any(
            _kinds(alternative.scheme) == _kinds(draft.scheme) or (not current.passes and _covers(draft, alternative))
            for alternative in alternatives
        )
        last_place = len(alternatives) == 2 and not _rank(draft)[0] and any(_rank(other)[0] for other in drafts)
        if (
            len(alternatives) < 3
            and not last_place
            and not repeats
            and (spent < _MAX_FULL_TRIALS or (not alternatives and spent < 3 * _MAX_FULL_TRIALS))
        ):
            spent += 1
            full = search.trials.full(draft.scheme)
            alternatives += [full] if full.passes and (not current.passes or full.cost < 0.995 * current.cost) else []
    return sorted(alternatives, key=_rank)


def _rank(trial: Trial) -> tuple[bool, float]:
    """Another system changes the trades and the units on site, which no unit price shows."""
    return system_of(trial.scheme) is not None, round(trial.score, 6)


def _covers(trial: Trial, other: Trial) -> bool:
    levels = dict(trial.scheme)
    return all(levels.get(change, 0) >= level for change, level in other.scheme)
