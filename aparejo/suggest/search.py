"""The search: climb to a scheme that passes, take back what it does not need, then try it without each part."""

import contextlib
import math
from collections.abc import Callable, Iterator
from itertools import product

from aparejo.suggest.design_changes import DesignChange, Scheme, overlap, with_levels
from aparejo.suggest.trials import OutOfBudget, Trial, Trials
from engine.model.geometry import CONTACT

Step = tuple[DesignChange, ...]
"""Moves that go up together, a level for each time that they are listed."""
NO_CHANGES: Scheme = frozenset()
_MAX_RELIEVING_WALLS = 2
_HELPED_BY_COLUMNS = ("strut", "out-of-plane", "tie-column", "axial")


class Search:
    def __init__(self, trials: Trials, changes: list[DesignChange]) -> None:
        self.trials, self.changes = trials, changes
        self.efficiencies: dict[Step, float] = {}
        """Excess removed for its cost, when each step was last tried."""

    def best(self, is_allowed: Callable[[DesignChange], bool] = lambda _move: True) -> Trial:
        """Of all that was tried with these moves: the cheapest that passes, else the nearest."""
        tried = (
            trial
            for scheme, trial in self.trials.drafts.items()
            if all(is_allowed(change) for change, _level in scheme)
        )
        return min(tried, key=lambda trial: (round(trial.excess, 6), round(trial.score, 6)))

    @staticmethod
    def can_enumerate(changes: list[DesignChange], budget: int) -> bool:
        return math.prod(change.max_level + 1 for change in changes) <= budget

    def solve(self, changes: list[DesignChange], budget: int) -> None:
        self.trials.budget = len(self.trials.drafts) + budget
        with contextlib.suppress(OutOfBudget):
            if self.can_enumerate(changes, budget):
                for levels in product(*(range(change.max_level + 1) for change in changes)):
                    self.trials.draft(with_levels(NO_CHANGES, dict(zip(changes, levels, strict=True))))
            else:
                self.prune(self.strengthen(NO_CHANGES, changes))

    def improve(self, budget: int) -> None:
        self.trials.budget = len(self.trials.drafts) + budget
        done: set[tuple[Scheme, DesignChange]] = set()
        with contextlib.suppress(OutOfBudget):
            # Whatever another system would save, the designer wants a way that keeps this one.
            if not (nearest := self.best(lambda change: change.kind != "system")).passes:
                self.prune(
                    self.strengthen(nearest.scheme, [change for change in self.changes if change.kind != "system"])
                )
            if not self.best().passes:
                self.prune(self.strengthen(self.best().scheme, self.changes))
            while (best := self.best()).passes and (
                left := [item for item in self._largest_first(best.scheme) if (best.scheme, item[0]) not in done]
            ):
                change, level = left[0]
                done.add((best.scheme, change))
                others = [other for other in self.changes if other != change]
                self.prune(self.strengthen(with_levels(best.scheme, {change: level - 1}), others, best.score))
            self.prune(self.strengthen(NO_CHANGES, self.changes))

    def economise(self, budget: int) -> None:
        """For a building that passes: weaker masonry, then thinner walls."""
        self.trials.budget = len(self.trials.drafts) + budget
        thinning = [change for change in self.changes if change.kind == "thickness"]
        strength = [change for change in self.changes if change.kind == "strength"]
        with contextlib.suppress(OutOfBudget):
            for groups in ([strength] * 2 + [thinning] * 2, [thinning] * 2 + [strength] * 2):
                trial = self.trials.draft(NO_CHANGES)
                for group in groups:
                    trial = self._lower(trial, self._lowest_ratio_first(trial, group), min_level=-2)

    def strengthen(self, scheme: Scheme, changes: list[DesignChange], max_score: float = math.inf) -> Trial:
        """Steps are tried in the order of their last yield, and one that still beats the next is taken at once."""
        trial = self.trials.draft(scheme)
        while not trial.passes and trial.score < max_score:
            steps = sorted(
                dict.fromkeys(self._steps(trial, changes)), key=lambda step: -self.efficiencies.get(step, math.inf)
            )
            chosen, best_efficiency = trial, 0.0
            for step in steps:
                if best_efficiency > 0 and best_efficiency >= self.efficiencies.get(step, math.inf):
                    break
                levels = dict(trial.scheme)
                tried = self.trials.draft(
                    with_levels(trial.scheme, {change: levels.get(change, 0) + step.count(change) for change in step})
                )
                self.efficiencies[step] = _efficiency(trial, tried)
                chosen, best_efficiency = (
                    (tried, self.efficiencies[step])
                    if self.efficiencies[step] > best_efficiency
                    else (chosen, best_efficiency)
                )
            if chosen is trial:
                break
            trial = chosen
        return trial

    def prune(self, trial: Trial) -> None:
        while trial.passes:
            changes = [change for change, _level in self._largest_first(trial.scheme)]
            lowered = trial
            for change in (change for change in changes if change.line is None):
                lowered = self._lower(lowered, [change])
            lowered = self._lower(
                lowered, self._lowest_ratio_first(trial, [change for change in changes if change.line])
            )
            if lowered is trial:
                break
            trial = lowered

    def _lower(self, trial: Trial, changes: list[DesignChange], min_level: int = 0) -> Trial:
        """All of them down a level if that passes and is cheaper; else each half in turn."""
        levels = dict(trial.scheme)
        changes = [change for change in changes if levels.get(change, 0) > min_level]
        if not changes:
            return trial
        tried = self.trials.draft(with_levels(trial.scheme, {change: levels.get(change, 0) - 1 for change in changes}))
        if tried.passes and tried.score < trial.score:
            return tried
        if len(changes) == 1 or (tried.passes and len(changes) < 4):
            return trial
        return self._lower(
            self._lower(trial, changes[: len(changes) // 2], min_level), changes[len(changes) // 2 :], min_level
        )

    def _largest_first(self, scheme: Scheme) -> list[tuple[DesignChange, int]]:
        """What changes the whole building first, then the longest walls."""
        return sorted(
            scheme, key=lambda item: (-(item[0].line.length if item[0].line else math.inf), self.changes.index(item[0]))
        )

    def _lowest_ratio_first(self, trial: Trial, changes: list[DesignChange]) -> list[DesignChange]:
        return sorted(changes, key=lambda change: max((ratio for _name, ratio in _ratios(trial, change)), default=0.0))

    def _steps(self, trial: Trial, changes: list[DesignChange]) -> Iterator[Step]:
        levels = dict(trial.scheme)
        available = [change for change in changes if levels.get(change, 0) < change.max_level]
        failures = [check for check in trial.worst if check.status == "fail"]
        # The next system may be no better where the one after it is.
        systems = [
            (change,) * rise
            for change in available
            if change.kind == "system"
            for rise in range(1, change.max_level - levels.get(change, 0) + 1)
        ]
        if any(check.name.startswith("system") for check in failures):
            yield from systems
            return
        yield from ((change,) for change in available if change.kind == "strength")
        failing = {
            change: [(name, ratio) for name, ratio in _ratios(trial, change) if ratio > 1]
            for change in available
            if change.wall
        }
        worst_first = sorted(
            (change for change in failing if failing[change]),
            key=lambda change: -round(max(ratio for _name, ratio in failing[change]), 6),
        )
        thicken = [change for change in worst_first if change.kind == "thickness"]
        yield from filter(None, (tuple(sorted(thicken, key=changes.index)), tuple(thicken[:1])))
        yield from [(change,) for change in worst_first if change.kind == "concrete"][:1]
        yield from [
            (change,)
            for change in worst_first
            if change.kind == "columns" and any(name.startswith(_HELPED_BY_COLUMNS) for name, _ratio in failing[change])
        ][:1]

        # Walls in the direction of the worst failure take load from it, the longer the more.
        weak = next((change.line.direction for change in worst_first if change.line), None)
        directions = [weak] if weak else self.trials.project.building.axes.tolist()
        lowest = min((check.storey or 1 for check in failures), default=1)
        for dx, dy in directions:
            along = [
                change
                for change in available
                if change.line and abs(change.line.direction[0] * dx + change.line.direction[1] * dy) > 0.6
            ]
            along.sort(key=lambda change: -round(change.line.length if change.line else 0, 6))
            walls = [change for change in along if change.storeys and change.storeys[0] <= lowest <= change.storeys[1]]
            yield from ((change,) for change in along if change.mark)
            yield from [(change,) for change in walls if change not in thicken][:_MAX_RELIEVING_WALLS]
            yield from filter(None, [tuple(walls)])
        if len(trial.scheme) > 3 or all(change.kind in ("system", "concrete") for change in changes):
            yield from systems


def _ratios(trial: Trial, change: DesignChange) -> list[tuple[str, float]]:
    """The worst check of each wall that lies on a move's line, in its storeys."""
    if trial.design is None or change.line is None:
        return []
    first, last = change.storeys or (1, math.inf)
    walls = (
        wall
        for wall in trial.design.response.building.walls
        if first <= wall.storey <= last and overlap(change.line, wall) > CONTACT
    )
    checks = filter(None, (trial.design.governing_checks.get((wall.id, wall.storey)) for wall in walls))
    return [(check.name, check.ratio or 9.0) for check in checks if check.status != "not-checked"]


def _efficiency(before: Trial, after: Trial) -> float:
    if not after.excess < before.excess:
        return 0.0
    return round((before.excess - after.excess) / max(after.score / before.score - 1, 0.001), 9)
