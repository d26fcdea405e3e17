"""The search: climb to a scheme that passes, take back what it does not need, then try it without each part."""

import contextlib
import math
from collections.abc import Callable, Iterator
from itertools import product

from aparejo.suggest.design_changes import Move, Scheme, overlap, with_levels
from aparejo.suggest.trials import OutOfBudget, Trial, Trials
from engine.model.geometry import CONTACT

Step = tuple[Move, ...]
"""Moves that go up together, a level for each time that they are listed."""
NO_CHANGES: Scheme = frozenset()
_HELPERS = 2
_HELPED_BY_COLUMNS = ("strut", "out-of-plane", "tie-column", "axial")


class Search:
    def __init__(self, trials: Trials, moves: list[Move]) -> None:
        self.trials, self.moves = trials, moves
        self.yields: dict[Step, float] = {}
        """Excess removed for its cost, when each step was last tried."""

    def best(self, allowed: Callable[[Move], bool] = lambda _move: True) -> Trial:
        """Of all that was tried with these moves: the cheapest that passes, else the nearest."""
        tried = (trial for scheme, trial in self.trials.drafts.items() if all(allowed(move) for move, _level in scheme))
        return min(tried, key=lambda trial: (round(trial.excess, 6), round(trial.score, 6)))

    @staticmethod
    def can_enumerate(moves: list[Move], budget: int) -> bool:
        return math.prod(move.top + 1 for move in moves) <= budget

    def solve(self, moves: list[Move], budget: int) -> None:
        self.trials.allowed = len(self.trials.drafts) + budget
        with contextlib.suppress(OutOfBudget):
            if self.can_enumerate(moves, budget):
                for levels in product(*(range(move.top + 1) for move in moves)):
                    self.trials.draft(with_levels(NO_CHANGES, dict(zip(moves, levels, strict=True))))
            else:
                self.trim(self.climb(NO_CHANGES, moves))

    def improve(self, budget: int) -> None:
        self.trials.allowed = len(self.trials.drafts) + budget
        done: set[tuple[Scheme, Move]] = set()
        with contextlib.suppress(OutOfBudget):
            # Whatever another system would save, the designer wants a way that keeps this one.
            if not (nearest := self.best(lambda move: move.kind != "system")).passes:
                self.trim(self.climb(nearest.scheme, [move for move in self.moves if move.kind != "system"]))
            if not self.best().passes:
                self.trim(self.climb(self.best().scheme, self.moves))
            while (best := self.best()).passes and (
                left := [item for item in self._by_reach(best.scheme) if (best.scheme, item[0]) not in done]
            ):
                move, level = left[0]
                done.add((best.scheme, move))
                others = [other for other in self.moves if other != move]
                self.trim(self.climb(with_levels(best.scheme, {move: level - 1}), others, best.score))
            self.trim(self.climb(NO_CHANGES, self.moves))

    def save(self, budget: int) -> None:
        """For a building that passes: weaker masonry, then thinner walls."""
        self.trials.allowed = len(self.trials.drafts) + budget
        thinning = [move for move in self.moves if move.kind == "thickness"]
        strength = [move for move in self.moves if move.kind == "strength"]
        with contextlib.suppress(OutOfBudget):
            for groups in ([strength] * 2 + [thinning] * 2, [thinning] * 2 + [strength] * 2):
                trial = self.trials.draft(NO_CHANGES)
                for group in groups:
                    trial = self._lower(trial, self._slackest_first(trial, group), floor=-2)

    def climb(self, scheme: Scheme, moves: list[Move], ceiling: float = math.inf) -> Trial:
        """Steps are tried in the order of their last yield, and one that still beats the next is taken at once."""
        trial = self.trials.draft(scheme)
        while not trial.passes and trial.score < ceiling:
            steps = sorted(dict.fromkeys(self._steps(trial, moves)), key=lambda step: -self.yields.get(step, math.inf))
            chosen, most = trial, 0.0
            for step in steps:
                if most > 0 and most >= self.yields.get(step, math.inf):
                    break
                levels = dict(trial.scheme)
                tried = self.trials.draft(
                    with_levels(trial.scheme, {move: levels.get(move, 0) + step.count(move) for move in step})
                )
                self.yields[step] = _yield(trial, tried)
                chosen, most = (tried, self.yields[step]) if self.yields[step] > most else (chosen, most)
            if chosen is trial:
                break
            trial = chosen
        return trial

    def trim(self, trial: Trial) -> None:
        while trial.passes:
            moves = [move for move, _level in self._by_reach(trial.scheme)]
            lowered = trial
            for move in (move for move in moves if move.line is None):
                lowered = self._lower(lowered, [move])
            lowered = self._lower(lowered, self._slackest_first(trial, [move for move in moves if move.line]))
            if lowered is trial:
                break
            trial = lowered

    def _lower(self, trial: Trial, moves: list[Move], floor: int = 0) -> Trial:
        """All of them down a level if that passes and is cheaper; else each half in turn."""
        levels = dict(trial.scheme)
        moves = [move for move in moves if levels.get(move, 0) > floor]
        if not moves:
            return trial
        tried = self.trials.draft(with_levels(trial.scheme, {move: levels.get(move, 0) - 1 for move in moves}))
        if tried.passes and tried.score < trial.score:
            return tried
        if len(moves) == 1 or (tried.passes and len(moves) < 4):
            return trial
        return self._lower(self._lower(trial, moves[: len(moves) // 2], floor), moves[len(moves) // 2 :], floor)

    def _by_reach(self, scheme: Scheme) -> list[tuple[Move, int]]:
        """What changes the whole building first, then the longest walls."""
        return sorted(
            scheme, key=lambda item: (-(item[0].line.length if item[0].line else math.inf), self.moves.index(item[0]))
        )

    def _slackest_first(self, trial: Trial, moves: list[Move]) -> list[Move]:
        return sorted(moves, key=lambda move: max((ratio for _name, ratio in _ratios(trial, move)), default=0.0))

    def _steps(self, trial: Trial, moves: list[Move]) -> Iterator[Step]:
        levels = dict(trial.scheme)
        free = [move for move in moves if levels.get(move, 0) < move.top]
        failures = [check for check in trial.worst if check.status == "fail"]
        # The next system may be no better where the one after it is.
        systems = [
            (move,) * rise
            for move in free
            if move.kind == "system"
            for rise in range(1, move.top - levels.get(move, 0) + 1)
        ]
        if any(check.name.startswith("system") for check in failures):
            yield from systems
            return
        yield from ((move,) for move in free if move.kind == "strength")
        failing = {
            move: [(name, ratio) for name, ratio in _ratios(trial, move) if ratio > 1] for move in free if move.wall
        }
        worst_first = sorted(
            (move for move in failing if failing[move]),
            key=lambda move: -round(max(ratio for _name, ratio in failing[move]), 6),
        )
        thicken = [move for move in worst_first if move.kind == "thickness"]
        yield from filter(None, (tuple(sorted(thicken, key=moves.index)), tuple(thicken[:1])))
        yield from [(move,) for move in worst_first if move.kind == "concrete"][:1]
        yield from [
            (move,)
            for move in worst_first
            if move.kind == "columns" and any(name.startswith(_HELPED_BY_COLUMNS) for name, _ratio in failing[move])
        ][:1]

        # Walls in the direction of the worst failure take load from it, the longer the more.
        weak = next((move.line.direction for move in worst_first if move.line), None)
        directions = [weak] if weak else self.trials.project.building.axes.tolist()
        lowest = min((check.storey or 1 for check in failures), default=1)
        for dx, dy in directions:
            along = [
                move
                for move in free
                if move.line and abs(move.line.direction[0] * dx + move.line.direction[1] * dy) > 0.6
            ]
            along.sort(key=lambda move: -round(move.line.length if move.line else 0, 6))
            walls = [move for move in along if move.storeys and move.storeys[0] <= lowest <= move.storeys[1]]
            yield from ((move,) for move in along if move.mark)
            yield from [(move,) for move in walls if move not in thicken][:_HELPERS]
            yield from filter(None, [tuple(walls)])
        if len(trial.scheme) > 3 or all(move.kind in ("system", "concrete") for move in moves):
            yield from systems


def _ratios(trial: Trial, move: Move) -> list[tuple[str, float]]:
    """The worst check of each wall that lies on a move's line, in its storeys."""
    if trial.design is None or move.line is None:
        return []
    first, last = move.storeys or (1, math.inf)
    walls = (
        wall
        for wall in trial.design.response.building.walls
        if first <= wall.storey <= last and overlap(move.line, wall) > CONTACT
    )
    checks = filter(None, (trial.design.governing_checks.get((wall.id, wall.storey)) for wall in walls))
    return [(check.name, check.ratio or 9.0) for check in checks if check.status != "not-checked"]


def _yield(before: Trial, after: Trial) -> float:
    if not after.excess < before.excess:
        return 0.0
    return round((before.excess - after.excess) / max(after.score / before.score - 1, 0.001), 9)
