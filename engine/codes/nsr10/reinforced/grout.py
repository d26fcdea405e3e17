"""The grout is chosen after the analysis, and changes what the walls weigh and how stiff they are."""

from dataclasses import replace

import numpy as np

from engine.arrays import Floats, sum_by
from engine.calc.checks import Check, Subject, not_checked
from engine.codes.nsr10.materials.properties import Materials
from engine.codes.nsr10.walls.wall_set import WallSet
from engine.design.load_tables import HEIGHT, LENGTH, THICKNESS
from engine.messages import Message
from engine.text import _

_TOLERANCE = 0.03


def _volumes(walls: WallSet) -> Floats:
    return walls.geometry[THICKNESS] * walls.geometry[LENGTH] * walls.geometry[HEIGHT]


def revised_materials(walls: WallSet, weights: Floats, areas: Floats) -> Materials | None:
    """The materials to analyse again with, for these unit weights and effective areas; None if none."""
    materials, rows, volumes = walls.materials, walls.rows, _volumes(walls)
    given = walls.spec("unit_weight")
    weight_factor, stiffness_factor = materials.weight_factor.copy(), materials.stiffness_factor.copy()
    too_light = weights @ volumes > (1 + _TOLERANCE) * (given * weight_factor[rows]) @ volumes
    if too_light:
        weight_factor[rows] = np.maximum(weight_factor[rows], weights / given)

    # Among walls of one system the empty cells move little force; beside another they shed it there.
    too_stiff = False
    if len(set(walls.earthquake.systems)) > 1:
        gross = walls.geometry[THICKNESS] * walls.geometry[LENGTH]
        shares = np.where([wall.type.spec.elastic_modulus is None for wall in walls.walls], areas / gross, 1.0)
        floors, along = walls.building.arrays.floor[rows], walls.building.alignment[rows] * gross[:, None]
        error, analysed = (
            sum_by(floors, along * each[:, None], floors.max() + 1)
            for each in (np.abs(shares - stiffness_factor[rows]), stiffness_factor[rows])
        )
        too_stiff = bool((error > _TOLERANCE * analysed + 1e-9).any())
        # Half steps after the first keep two designs from calling for each other in turn.
        stiffness_factor[rows] = (shares + stiffness_factor[rows]) / 2 if (stiffness_factor < 1).any() else shares
    return (
        replace(materials, weight_factor=weight_factor, stiffness_factor=stiffness_factor)
        if too_light or too_stiff
        else None
    )


def not_converged() -> Check:
    """The check not made where the design and the analysis of the grout never come to agree."""
    reason = _(
        "Each design changed the weight or the stiffness of the walls that it was analysed with. Fix their steel, "
        "or give their unit_weight and elastic_modulus."
    )
    return not_checked(Subject(), "grout-analysis", _("Analysis with the designed grout"), "D.5.4.1", reason)


def grout_messages(walls: WallSet) -> list[Message]:
    """The messages that say how the designed grout changed the walls' weight or stiffness."""
    materials, volumes, given = walls.materials, _volumes(walls), walls.spec("unit_weight")
    messages = []
    if (materials.weight_factor > 1).any():
        text = _(
            "With the grout of this design the walls weigh more than their unit_weight of {given:.1f} kN/m³. They "
            "were analysed at {analysed:.1f}.",
            given=given @ volumes / volumes.sum(),
            analysed=(given * materials.weight_factor[walls.rows]) @ volumes / volumes.sum(),
        )
        messages.append(Message("warning", "grout-weight", text))
    if (materials.stiffness_factor < 1 - 1e-9).any():
        text = _(
            "The building mixes systems, so each partly grouted wall was analysed with the stiffness of its "
            "effective area: down to {share:.2f} of a solid wall's.",
            share=materials.stiffness_factor.min(),
        )
        messages.append(Message("info", "grout-stiffness", text))
    return messages
