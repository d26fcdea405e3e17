"""The axial load-moment interaction diagrams of the most heavily loaded walls, as charts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.analysis.interaction_diagram import StrengthReduction, UltimateState, WallSections
from engine.arrays import Floats, Ints
from engine.calc.chart import Chart, Series
from engine.calc.checks import Check
from engine.calc.expression import Quantity
from engine.calc.table import Table
from engine.text import _
from engine.units import KN, KN_M

DIAGRAMS_SHEET = _("Interaction")
_AXIAL, _MOMENT = Quantity("Pu", _("Axial load"), KN), Quantity("Mu", _("Moment"), KN_M)
_STRENGTH = Quantity("φMn", _("From the interaction diagram of this run"), KN_M)
_CHARTED_WALLS = 4
_CHART_SHARES = np.concatenate([[1e-6], np.geomspace(0.005, 0.1, 8)[:-1], np.linspace(0.1, 1.2, 23), [1.6, 3.0, 1e3]])


@dataclass(frozen=True, eq=False)
class InteractionCurve:
    """One wall's interaction diagram with its demands. A positive moment compresses the wall's end."""

    table: Table
    row: int
    series: tuple[Series, ...]


def critical_diagrams(
    table: Table,
    sections: WallSections,
    reduction: Callable[[Ints], StrengthReduction],
    cap: Floats,
    axial: Floats,
    moment: Floats,
) -> list[InteractionCurve]:
    """The diagrams of the walls with the highest flexure ratios, each in its worst storey.

    Demands are [wall, case], and `cap` is each wall's maximum axial strength.
    """
    outcome = next(group.outcome for group in table.groups if group.outcome and group.outcome.rule.name == "flexure")
    ranked = sorted(
        ((row, check) for row, check in enumerate(outcome.checks) if check), key=lambda item: -item[1].severity[1]
    )
    worst: dict[str | None, tuple[int, Check]] = {}
    for row, check in ranked:
        worst.setdefault(check.element, (row, check))
    # Mirror images would repeat one diagram.
    distinct: dict[str, int] = {}
    for row, check in worst.values():
        distinct.setdefault(f"{check.demand or 0:.3g} {check.capacity or 0:.3g}", row)
    found = []
    for row in list(distinct.values())[:_CHARTED_WALLS]:
        rows = np.array([row])
        section = sections.select(rows)
        forth, back = (
            _capped(each.diagram(reduction(rows), _CHART_SHARES), cap[row]) for each in (section.mirrored(), section)
        )
        curve = Series("φPn, φMn", np.append(forth[0], -back[0, ::-1]), np.append(forth[1], back[1, ::-1]))
        demands = np.unique(np.round([moment[row], axial[row]], 3), axis=1)
        found.append(InteractionCurve(table, row, (curve, Series("Pu, Mu", demands[0], demands[1], markers=True))))
    return found


def _capped(diagram: UltimateState, cap: float) -> Floats:
    """Moments and loads of one section's diagram, cut where it first reaches the axial strength."""
    points = np.vstack([diagram.design_moment, diagram.design_axial])
    over = int((points[1] > cap).argmax())
    if not over:
        return points
    return np.column_stack([points[:, :over], (np.interp(cap, *points[::-1, over - 1 : over + 1]), cap)])


def interaction_sheet(curves: Sequence[InteractionCurve]) -> tuple[Table, list[Chart]]:
    """The table of the governing combinations of these diagrams, and a chart of each."""
    subjects = [curve.table.subjects[curve.row] for curve in curves]
    note = _(
        "The walls with the highest flexure ratios. Each dot is a combination, at the base or the top, in"
        " one direction. A positive moment compresses the wall's end."
    )
    table = Table("interaction", _("Interaction diagrams"), DIAGRAMS_SHEET, subjects, note=note)
    checks = [
        next(check for check in curve.table.checks if check.name == "flexure" and check.subject is subject)
        for curve, subject in zip(curves, subjects, strict=True)
    ]
    given = {
        _AXIAL: [check.axial for check in checks],
        _MOMENT: [check.demand for check in checks],
        _STRENGTH: [check.capacity for check in checks],
    }
    table.add(_("Governing combination"), given)
    charts = [
        Chart(
            f"interaction-{subject.element}-{subject.storey}",
            _("{wall}, storey {number}", wall=subject.element, number=subject.storey),
            DIAGRAMS_SHEET,
            Quantity("M", _("Moment"), KN_M),
            Quantity("P", _("Axial load"), KN),
            curve.series,
        )
        for curve, subject in zip(curves, subjects, strict=True)
    ]
    return table, charts
