"""Up to three different ways to pass, or to save, each checked in full."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from aparejo.project import Project
from aparejo.result import design, input_error_checks
from aparejo.suggest.design_changes import Kind, Move, candidate_changes, system_of
from aparejo.suggest.search import NO_CHANGES, Search
from aparejo.suggest.trials import Trial, Trials
from engine.analysis.gravity import cached_framing
from engine.calc.checks import Check

DEFAULT_TRIALS = 70
DEFAULT_SECONDS = 300.0
_MOST_FULL_TRIALS = 6
_FAMILIES: tuple[tuple[tuple[Kind, ...], float], ...] = (
    (("strength",), 0.1),
    (("thickness", "partition", "addition", "columns"), 0.35),
    (("concrete", "system"), 0.08),
)
"""Each is searched by itself, with this share of the trials, so that the ways differ in kind."""


@dataclass(frozen=True, eq=False)
class Suggestions:
    project: Project
    current: Trial
    ways: tuple[Trial, ...]
    """Cheapest first, and a change of system last. Empty if nothing within reach passes, or if nothing is saved."""
    nearest: Trial
    """The first way, or else the design that comes nearest to passing."""
    trials: int
    timed_out: bool
    unmade: tuple[Check, ...]
    """The checks that could not be made. While there are any, nothing is saved."""
    by_fixed_steel: tuple[Check, ...]
    """The failures of the project as it stands, if it fixes steel. No trial does."""


def suggest(
    project: Project,
    trials: int = DEFAULT_TRIALS,
    seconds: float = DEFAULT_SECONDS,
    progress: Callable[[], None] = lambda: None,
    kinds: Iterable[Kind] | None = None,
) -> Suggestions:
    """The same input and number of `trials` give the same answer, unless `seconds` run out first."""
    with cached_framing():
        runs = Trials(project, seconds, progress)
        current = runs.full(NO_CHANGES)
        runs.draft(NO_CHANGES)
        unmade = (*(current.design.pending if current.design else ()), *input_error_checks(project))
        by_fixed_steel = tuple(
            check for check in (design(project).checks if project.steel else ()) if check.status == "fail"
        )
        failing = [check.storey or len(project.building.storeys) for check in current.worst if check.status == "fail"]
        moves = candidate_changes(project, max(failing, default=len(project.building.storeys)))
        search = Search(runs, [move for move in moves if kinds is None or move.kind in kinds])
        if current.passes and not current.realised.marks and not unmade and not by_fixed_steel:
            search.save(trials)
        elif not current.passes:
            _find_fixes(search, trials)
        ways = _checked(search, current)
        nearest = (
            ways[0]
            if ways
            else current
            if current.passes
            else min(current, runs.full(search.best().scheme), key=lambda trial: trial.excess)
        )
    return Suggestions(project, current, tuple(ways), nearest, len(runs.drafts), runs.timed_out, unmade, by_fixed_steel)


def _find_fixes(search: Search, trials: int) -> None:
    if Search.can_enumerate(search.moves, trials):
        search.solve(search.moves, trials)
        return
    for family, share in _FAMILIES:
        search.solve([move for move in search.moves if move.kind in family], round(trials * share))
    search.improve(trials - len(search.trials.drafts))


def _kinds(moves: Iterable[tuple[Move, int]]) -> frozenset[str]:
    return frozenset(move.kind for move, _level in moves)


def _checked(search: Search, current: Trial) -> list[Trial]:
    """The cheapest of each mix of kinds that still passes once its tie-columns and bond beams are designed."""
    if current.passes and current.realised.marks:
        return [current]
    drafts = sorted(
        (trial for trial in search.trials.drafts.values() if trial.passes and trial.scheme),
        key=_rank,
    )
    ways: list[Trial] = []
    spent = 0
    for draft in drafts:
        # What only adds to a way that already passes is no other way.
        repeats = any(
            _kinds(way.scheme) == _kinds(draft.scheme) or (not current.passes and _covers(draft, way)) for way in ways
        )
        last_place = len(ways) == 2 and not _rank(draft)[0] and any(_rank(other)[0] for other in drafts)
        if (
            len(ways) < 3
            and not last_place
            and not repeats
            and (spent < _MOST_FULL_TRIALS or (not ways and spent < 3 * _MOST_FULL_TRIALS))
        ):
            spent += 1
            full = search.trials.full(draft.scheme)
            ways += [full] if full.passes and (not current.passes or full.cost < 0.995 * current.cost) else []
    return sorted(ways, key=_rank)


def _rank(trial: Trial) -> tuple[bool, float]:
    """Another system changes the trades and the units on site, which no unit price shows."""
    return system_of(trial.scheme) is not None, round(trial.score, 6)


def _covers(trial: Trial, other: Trial) -> bool:
    levels = dict(trial.scheme)
    return all(levels.get(move, 0) >= level for move, level in other.scheme)
