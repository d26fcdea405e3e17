"""A way to pass, in a few plain lines."""

from collections import defaultdict

from aparejo.project import Project
from aparejo.suggest.alternatives import Suggestions
from aparejo.suggest.apply import typed_settings
from aparejo.suggest.design_changes import Move, stepped, system_of
from aparejo.suggest.trials import Trial
from dxf_bridge import markup
from engine.calc.wording import check_sentence, ratio_text, worst_of_each_rule
from engine.text import Text, _

_SYSTEM_LINES = {
    "reinforced": _("Build the walls in reinforced masonry."),
    "DES": _("Design the walls for special dissipation, DES. Masonry is then reinforced and fully grouted."),
    "concrete": _("Build the walls in reinforced concrete."),
}


def heading(number: int, way: Trial, current: Trial) -> Text:
    worst = next((check for check in way.worst if check.status != "not-checked"), way.worst[0])
    return _(
        "Option {number}: cost {change:+.0f} ({share:+.1%}); worst ratio {ratio}.",
        number=number,
        change=way.cost - current.cost,
        share=way.cost / current.cost - 1 if current.cost else 0.0,
        ratio=ratio_text(worst),
    )


def lines(project: Project, way: Trial) -> list[Text]:
    order = {wall.id: index for index, wall in enumerate(project.building.storeys[0].walls)}
    chosen = sorted(way.scheme, key=lambda item: (order.get(item[0].wall or "", -1), repr(item[0])))
    found = [_SYSTEM_LINES[system]] if (system := system_of(way.scheme)) else []
    before = typed_settings(project)
    changed = {key: value for key, value in way.realised.settings.items() if before.get(key) != value}
    materials = (
        *(f"{key} = {value}" for key, value in changed.items() if key.endswith(".unit")),
        *(
            _("{key} = {value} MPa", key=key, value=value)
            for key, value in changed.items()
            if key.rpartition(".")[2] in ("fm", "fcu", "fcp", "vm", "fc")
        ),
    )
    resized: dict[tuple[float, tuple[int, int]], list[str]] = defaultdict(list)
    for move, level in chosen:
        if move.storeys and move.wall:
            thickness = project.building.storeys[0].walls[order[move.wall]].thickness
            resized[stepped(thickness, level), (1, move.storeys[1])] += (
                [move.wall] if stepped(thickness, level) != thickness else []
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
    if concrete := tuple(move.wall for move, _level in chosen if move.kind == "concrete"):
        found.append(_("Build {walls} in reinforced concrete.", walls=concrete))
    found += [
        _("Add tie-columns to {wall}: {count}.", wall=move.wall, count=level)
        for move, level in chosen
        if move.kind == "columns"
    ]
    found += [_new_wall(move, way) for move, _level in chosen if move.mark]
    found += [_("Specify {values}.", values=materials)] if materials else []
    drawn = any(isinstance(mark, markup.TieColumn) for mark in way.realised.marks)
    return found + (
        [_("Draw the tie-columns that are missing.")]
        if drawn and not any(move.kind == "columns" for move, _level in chosen)
        else []
    )


def _storeys(last: int) -> Text:
    return _("in storey 1") if last == 1 else _("in storeys 1 to {last}", last=last)


def _new_wall(move: Move, way: Trial) -> Text:
    assert move.line is not None
    made = (
        mark
        for mark in way.realised.marks
        if isinstance(mark, markup.Wall) and (mark.start, mark.end) == (move.line.start, move.line.end)
    )
    words = {
        "length": move.line.length,
        "thickness": next(made).thickness,
        "x": move.line.middle[0],
        "y": move.line.middle[1],
    }
    if move.kind == "partition":
        return _(
            "Make the {length:.2f} m partition at ({x:.2f}, {y:.2f}) a structural wall {thickness:.2f} m thick.",
            **words,
        )
    return _("Add {length:.2f} m of wall {thickness:.2f} m thick at ({x:.2f}, {y:.2f}).", **words)


def describe_suggestions(found: Suggestions) -> list[tuple[Text, list[Text]]]:
    """The whole answer, as headings with their lines."""
    project, current = found.project, found.current
    saving = current.passes and not current.realised.marks
    parts = [(heading(number, way, current), lines(project, way)) for number, way in enumerate(found.ways, 1)]
    if saving and found.by_fixed_steel:
        heading_text = _("Leave the steel to the design, and no check fails. The steel that was fixed fails these:")
        return [(heading_text, [check_sentence(check) for check in worst_of_each_rule(found.by_fixed_steel)[:4]])]
    if saving and found.unmade:
        heading_text = _("No check fails, but these were not made, so no saving is offered:")
        return [(heading_text, [check_sentence(check) for check in worst_of_each_rule(found.unmade)])]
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
    obstacles = [check_sentence(check) for check in worst_of_each_rule(found.nearest.worst) if check.status == "fail"][
        :4
    ]
    advice = _("Draw lines on layer AP-POSIBLE where walls may be added, or allow more trials.")
    nearest = lines(project, found.nearest)
    return [
        (_("Nothing within reach passes. In the way:"), [*obstacles, advice]),
        *([(_("The nearest design:"), nearest)] if nearest else []),
    ]
