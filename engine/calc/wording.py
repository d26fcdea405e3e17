"""Checks and verdicts in plain words."""

from collections.abc import Iterable
from itertools import groupby
from string import digits

from engine.calc.checks import Check
from engine.text import Text, _
from engine.units import Unit

VERDICTS = {"pass": _("PASSES"), "fail": _("FAILS"), "incomplete": _("INCOMPLETE")}
SCOPE_LABELS = {"walls": _("structural walls only"), "building": _("whole building")}
STATUSES = {"pass": _("OK"), "fail": _("FAILS"), "not-checked": _("NOT CHECKED")}


def verdict_text(verdict: str, scope: str) -> Text:
    """The verdict with its scope beside it, so that a pass is never read as covering more."""
    return _("{verdict} ({scope})", verdict=VERDICTS[verdict], scope=SCOPE_LABELS[scope])


def value_text(value: float | None, unit: Unit) -> str:
    """A value in kN and m as text in a display unit, such as "12.5 kN"."""
    return "—" if value is None else f"{value / unit.size:.{unit.decimals}f} {unit.label}".strip()


def storey_ranges(numbers: Iterable[int]) -> str:
    """Storey numbers with their runs shortened, such as "1-3, 5"."""
    steps = groupby(enumerate(sorted(set(numbers))), lambda item: item[1] - item[0])
    runs = [[number for _index, number in run] for _offset, run in steps]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def name_order(name: str) -> tuple[str, int, str]:
    """The sort key that puts C2 before C10."""
    return name.rstrip(digits), len(name), name


def ratio_text(check: Check) -> str:
    """A check's ratio to two decimals. A failure never rounds down to 1.00."""
    if check.ratio is None:
        return "?" if check.status == "not-checked" else ">1"
    return f"{max(check.ratio, 1.01) if check.status == 'fail' else check.ratio:.2f}"


def subject_text(check: Check, with_storey: bool = True) -> Text:
    """What a check is about, such as "MX1, storey 2"."""
    subject = check.subject
    names = tuple(part for part in (subject.element, subject.member) if part)
    if subject.storey and not names:
        return _("Storey {number}", number=subject.storey)
    storey = (_("storey {number}", number=subject.storey),) if subject.storey and with_storey else ()
    return _("{items}", items=names + storey) if names else _("The building")


def check_sentence(check: Check, with_storey: bool = True) -> Text:
    """The sentence that reports a check that fails or was not made, with its clause and its remedy."""
    words = {
        "who": subject_text(check, with_storey),
        "what": check.label,
        "clause": check.clause,
        "advice": check.advice or "",
    }
    if check.status == "not-checked":
        return _("{who}. {what} ({clause}): not checked. {advice}", **words)
    figures = {"demand": value_text(check.demand, check.unit), "capacity": value_text(check.capacity, check.unit)}
    if check.ratio is None:
        return _("{who}. {what} ({clause}) fails: {demand}, with no capacity. {advice}", **words, **figures)
    excess = max(check.ratio - 1, 0.01) * 100
    return _(
        "{who}. {what} ({clause}) fails by {excess:.0f} %: {demand} against {capacity}. {advice}",
        excess=excess,
        **words,
        **figures,
    )


def worst_first(checks: Iterable[Check]) -> list[Check]:
    """The checks in order of severity: failures, checks not made, then strength ratios."""
    return sorted(checks, key=lambda check: check.severity, reverse=True)


def worst_of_each_rule(checks: Iterable[Check]) -> list[Check]:
    """The governing check of each name, worst first."""
    worst: dict[str, Check] = {}
    for check in worst_first(checks):
        worst.setdefault(check.name, check)
    return list(worst.values())
