"""A way to pass, in a few plain lines."""

from collections import defaultdict

from aparejo.project import Project
from aparejo.suggest.alternatives import Suggestions
from aparejo.suggest.apply import explicit_settings
from aparejo.suggest.design_changes import DesignChange, stepped_thickness, system_of
from aparejo.suggest.trials import Trial
from dxf_bridge import markup
from engine.calc.wording import check_sentence, ratio_text, worst_of_each_rule
from engine.text import Text, _

_SYSTEM_LINES = {
    "reinforced": _("Build the walls in reinforced masonry."),
    "DES": _("Design the walls for special dissipation, DES. Masonry is then reinforced and fully grouted."),
    "concrete": _("Build the walls in reinforced concrete."),
}


def option_heading(number: int, alternative: Trial, current: Trial) -> Text:
    worst = next((check for check in alternative.worst if check.status != "not-checked"), alternative.worst[0])
    return _(
        "Option {number}: cost {change:+.0f} ({share:+.1%}); worst ratio {ratio}.",
        number=number,
        change=alternative.cost - current.cost,
        share=alternative.cost / current.cost - 1 if current.cost else 0.0,
        ratio=ratio_text(worst),
    )


def describe_changes(project: Project, alternative: Trial) -> list[Text]:
    order = {wall.id: index for index, wall in enumerate(project.building.storeys[0].walls)}
    chosen = sorted(alternative.scheme, key=lambda item: (order.get(item[0].wall or "", -1), repr(item[0])))
    found = [_SYSTEM_LINES[system]] if (system := system_of(alternative.scheme)) else []
    before = explicit_settings(project)
    changed = {key: value for key, value in alternative.edits.settings.items() if before.get(key) != value}
    materials = (
        *(f"{key} = {value}" for key, value in changed.items() if key.endswith(".unit")),
        *(
            _("{key} = {value} MPa", key=key, value=value)
            for key, value in changed.items()
            if key.rpartition(".")[2] in ("fm", "fcu", "fcp", "vm", "fc")
        ),
    )
    resized: dict[tuple[float, tuple[int, int]], list[str]] = defaultdict(list)
    for change, level in chosen:
        if change.storeys and change.wall:
            thickness = project.building.storeys[0].walls[order[change.wall]].thickness
            resized[stepped_thickness(thickness, level), (1, change.storeys[1])] += (
                [change.wall] if stepped_thickness(thickness, level) != thickness else []
            )
    found += [
        _(
            "Make {walls} {thickness:.2f} m thick, {where}.",
            walls=tuple(walls),
            thickness=thickness,
            where=_storeys(last),
        )
        for (thickness, (_first, last)), walls in resized.items()
        if walls
    ]
    if concrete := tuple(change.wall for change, _level in chosen if change.kind == "concrete"):
        found.append(_("Build {walls} in reinforced concrete.", walls=concrete))
    found += [
        _("Add tie-columns to {wall}: {count}.", wall=change.wall, count=level)
        for change, level in chosen
        if change.kind == "columns"
    ]
    found += [_describe_new_wall(change, alternative) for change, _level in chosen if change.mark]
    found += [_("Specify {values}.", values=materials)] if materials else []
    drawn = any(isinstance(mark, markup.TieColumn) for mark in alternative.edits.marks)
    return found + (
        [_("Draw the tie-columns that are missing.")]
        if drawn and not any(change.kind == "columns" for change, _level in chosen)
        else []
    )


def _storeys(last: int) -> Text:
    return _("in storey 1") if last == 1 else _("in storeys 1 to {last}", last=last)


def _describe_new_wall(change: DesignChange, alternative: Trial) -> Text:
    assert change.line is not None
    made = (
        mark
        for mark in alternative.edits.marks
        if isinstance(mark, markup.Wall) and (mark.start, mark.end) == (change.line.start, change.line.end)
    )
    words = {
        "length": change.line.length,
        "thickness": next(made).thickness,
        "x": change.line.middle[0],
        "y": change.line.middle[1],
    }
    if change.kind == "partition":
        return _(
            "Make the {length:.2f} m partition at ({x:.2f}, {y:.2f}) a structural wall {thickness:.2f} m thick.",
            **words,
        )
    return _("Add {length:.2f} m of wall {thickness:.2f} m thick at ({x:.2f}, {y:.2f}).", **words)


def describe_suggestions(found: Suggestions) -> list[tuple[Text, list[Text]]]:
    """The whole answer, as headings with their lines."""
    project, current = found.project, found.current
    saving = current.passes and not current.edits.marks
    parts = [
        (option_heading(number, alternative, current), describe_changes(project, alternative))
        for number, alternative in enumerate(found.alternatives, 1)
    ]
    if saving and found.fixed_steel_failures:
        heading_text = _("Leave the steel to the design, and no check fails. The steel that was fixed fails these:")
        return [(heading_text, [check_sentence(check) for check in worst_of_each_rule(found.fixed_steel_failures)[:4]])]
    if saving and found.unchecked:
        heading_text = _("No check fails, but these were not made, so no saving is offered:")
        return [(heading_text, [check_sentence(check) for check in worst_of_each_rule(found.unchecked)])]
    if saving:
        return [
            (
                _("No check fails. These changes save, and still pass.")
                if parts
                else _("No check fails, and no saving was found."),
                [],
            ),
            *parts,
        ]
    if parts:
        return parts
    failures = [check_sentence(check) for check in worst_of_each_rule(found.nearest.worst) if check.status == "fail"][
        :4
    ]
    advice = _("Draw lines on layer AP-POSIBLE where walls may be added, or allow more trials.")
    nearest = describe_changes(project, found.nearest)
    return [
        (_("Nothing within reach passes. In the way:"), [*failures, advice]),
        *([(_("The nearest design:"), nearest)] if nearest else []),
    ]
