"""A building under one edition of the Mexico City norms, from end to end."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from engine.analysis.gravity import accumulate_loads, load_takedown, wall_weights
from engine.arrays import Mask
from engine.calc.checks import Check, Subject, not_checked
from engine.calc.conversion import Conversion
from engine.calc.expression import evaluate
from engine.calc.table import Column, TextColumn
from engine.codes.interface import Code
from engine.codes.ntc import design_basis, reinforcement_ratios, seismic_tables, storey_shear, wall_rules
from engine.codes.ntc import symbols as s
from engine.codes.ntc.charts import charts
from engine.codes.ntc.combinations import Combination, all_combinations, chosen_mask, wall_forces
from engine.codes.ntc.confinement import confinement_table
from engine.codes.ntc.confining_elements import detail_members, enlarged, wall_steel
from engine.codes.ntc.detailing import detailed
from engine.codes.ntc.drift import check_drifts
from engine.codes.ntc.edition import Edition
from engine.codes.ntc.materials import (
    MODULUS_UNITS,
    Materials,
    find_materials,
    refuse_unfit,
    steel_table,
    unused_settings,
)
from engine.codes.ntc.seismic_analysis import SeismicAnalysis, analyse_seismic
from engine.codes.ntc.settings import (
    CONFINEMENT_DEFAULTS,
    SHARED_SECTIONS,
    FloorSpec,
    ReinforcementSpec,
    WorkbookSpec,
    section,
    slab_thickness,
    strip_thickness,
    wall_defaults,
)
from engine.codes.ntc.sizing import choose_steel
from engine.codes.ntc.units import KGF_M2, METRIC, SI
from engine.codes.ntc.wall_geometry import WallGeometry, concrete_weight, measure_walls
from engine.codes.ntc.wall_table import check_walls
from engine.design.load_tables import loads_table, storeys_table, wall_diagrams
from engine.design.results import Design
from engine.messages import Message
from engine.model.building import Building
from engine.model.fields import Section
from engine.model.specs import Specs, WallType
from engine.text import Text, _

_LIKE_A_DWELLING = 1.1
"""Lets 1.8 or 2.0 kN/m² stand for the norm's 170 or 190 kgf/m²."""
_STRIP_SLACK = 0.005


def make_code(
    title: str,
    edition: Callable[[Specs], Edition],
    sections: Mapping[str, type[Section]],
    live_loads: tuple[float, float],
    methods: tuple[str, ...],
    basis: Text,
) -> Code:
    """`live_loads` are a dwelling's greatest and instantaneous, in kgf/m²."""
    greatest, instantaneous = (load * KGF_M2.size for load in live_loads)

    def live_seismic(live: float) -> float:
        """Any other use has its own value in the norm. Until the engineer gives it, the whole load counts."""
        return live if live > _LIKE_A_DWELLING * greatest else min(live, instantaneous * max(1.0, live / greatest))

    def validate(specs: Specs) -> None:
        edition(specs)
        refuse_unfit([kind for kind in specs.wall_types.values() if len(specs.wall_types) == 1])

    return Code(
        title=title,
        country="MX",
        sections={**sections, **SHARED_SECTIONS},
        default_model="wide-column",
        wall_defaults=wall_defaults,
        validate=validate,
        tie_column_spacing=_tie_column_spacing,
        analyse=lambda building: _analyse(building, edition(building.specs)).earthquake.response,
        design_walls=lambda building: detailed(_design(building, edition(building.specs))),
        defaults={"confinement": CONFINEMENT_DEFAULTS, "storeys": {"live": f"{live_loads[0]:g} kg/m2"}},
        live_seismic=live_seismic,
        methods=methods,
        basis=(basis,),
        model_basis=design_basis.MODEL_BASIS,
        combinations=design_basis.COMBINATIONS,
        clear_height=lambda specs, height: height - slab_thickness(specs),
    )


def _tie_column_spacing(_kind: WallType, _thickness: float, height: float) -> float:
    return evaluate(wall_rules.MOST_GAP, {s.CLEAR_HEIGHT: height})


@dataclass(frozen=True, eq=False)
class _Analysis:
    materials: Materials
    layout: WallGeometry
    earthquake: SeismicAnalysis


def _analyse(building: Building, edition: Edition) -> _Analysis:
    materials, takedown = find_materials(building, edition.masonry), load_takedown(building)
    layout = measure_walls(building, takedown, edition.masonry)
    gravity = accumulate_loads(building, takedown, wall_weights(building) + concrete_weight(building, layout))
    return _Analysis(materials, layout, analyse_seismic(building, edition, materials, gravity))


def _design(building: Building, edition: Edition) -> Design:
    analysis, masonry, specs = _analyse(building, edition), edition.masonry, building.specs
    materials, layout, earthquake = analysis.materials, analysis.layout, analysis.earthquake
    response = earthquake.response
    combinations = all_combinations(edition.gravity_factors)
    chosen = chosen_mask(building, combinations)
    forces = wall_forces(earthquake, [each for each, used in zip(combinations, chosen, strict=True) if used])

    rules, context = wall_rules.WallRules(masonry), steel_table(specs, masonry)
    given = layout.given | {
        wall_rules.SOLID: np.array([wall.type.spec.unit.endswith("solid") for wall in building.walls], dtype=float),
        wall_rules.NEEDS_HORIZONTAL: np.full(len(building.walls), float(section(specs, ReinforcementSpec).all_walls)),
        s.P_SERVICE: forces.service_axial,
        wall_rules.COLUMNS_NEEDED: layout.columns_needed,
        wall_rules.COLUMNS_PRESENT: layout.columns_present,
    }
    strengths = {quantity: materials[quantity] for quantity in (s.FM, s.VM)}
    strengths |= {
        quantity: np.repeat(column.values, len(building.walls)) for quantity, column in context.numbers.items()
    }
    steel = choose_steel(building, rules, given | strengths, forces)
    sheet = check_walls(earthquake, rules, materials, context, given, forces, steel)
    members, in_walls = detail_members(earthquake, sheet, steel, layout, context), wall_steel(building, sheet)
    confinement, drifts = confinement_table(building, masonry), check_drifts(earthquake, materials.table)
    site = seismic_tables.site_table(earthquake)
    base_shear = seismic_tables.base_shear_table(earthquake, site)
    tables = [
        materials.table,
        context,
        sheet.table,
        storey_shear.resistance_table(earthquake, sheet, forces.service_axial),
        storey_shear.density_table(earthquake, sheet),
        drifts.table,
        site,
        base_shear,
        *([earthquake.simplified.table] if earthquake.simplified else []),
        earthquake.regularity.table,
        seismic_tables.periods_table(earthquake),
        seismic_tables.weights_table(earthquake),
        seismic_tables.comparison_table(earthquake),
        seismic_tables.overturning_table(earthquake),
        *members.tables,
        confinement,
        reinforcement_ratios.ratios_table(building, sheet),
        seismic_tables.combinations_table(combinations, chosen),
        *earthquake.torsion.tables,
        loads_table(response),
        storeys_table(response),
    ]
    pending, messages = edition.findings(building)
    unknown, own_spectrum = earthquake.spectrum.findings(max(along.period for along in earthquake.directions))
    messages += own_spectrum
    pending += [
        *unknown,
        *earthquake.regularity.pending,
        *drifts.pending,
        *_left_out(combinations, chosen),
    ]
    spectrum = earthquake.spectrum
    key_figures: tuple[Column | TextColumn, ...] = (
        *map(site.words, (*spectrum.site, seismic_tables.REGULARITY, seismic_tables.METHOD)),
        *(site[quantity] for quantity in (s.PLATEAU, s.Q, seismic_tables.WEIGHT)),
        *(
            base_shear[quantity]
            for quantity in dict.fromkeys((s.PERIOD, spectrum.ordinate, spectrum.ductility, spectrum.reduction))
        ),
        base_shear[seismic_tables.BASE_SHEAR],
    )
    in_si = section(specs, WorkbookSpec).units == "si"
    convert = Conversion(SI | dict([MODULUS_UNITS]) if in_si else METRIC)
    return Design(
        response=response,
        tables=tuple(map(convert.table, tables)),
        charts=tuple(map(convert.chart, charts(earthquake, drifts, {table.key: table for table in tables}))),
        pending=tuple(pending),
        key_figures=tuple(map(convert.column, key_figures)),
        columns=members.columns,
        bond_beams=members.bond_beams,
        assumptions=(*edition.assumptions, *design_basis.ASSUMPTIONS),
        not_covered=(*edition.not_covered, *design_basis.NOT_COVERED),
        messages=(
            *messages,
            *earthquake.regularity.messages,
            *unused_settings(building),
            *enlarged(members),
            *_thinned_strip(building),
            *response.messages,
        ),
        wall_steel=in_walls,
        diagrams=convert.diagrams(wall_diagrams(building, *forces.seismic_sizes)),
        seismic_axial=forces.seismic_axial,
        units=convert.units,
    )


def _left_out(combinations: list[Combination], chosen: Mask) -> list[Check]:
    names = tuple(f"C{each.number}" for each, used in zip(combinations, chosen, strict=True) if not used)
    reason = _("checks.combinations leaves out {names}.", names=names)
    return [not_checked(Subject(), "combinations", _("Load combinations"), "CyA 3.4", reason)] if names else []


def _thinned_strip(building: Building) -> list[Message]:
    stated, taken = section(building.specs, FloorSpec).thickness, strip_thickness(building)
    text = _(
        "A solid slab of the {stated:.2f} m of floors.thickness weighs more than any floor's dead load, so the model "
        "couples the walls with {taken:.2f} m.",
        stated=stated,
        taken=taken,
    )
    return [Message("warning", "slab-strip-thinned", text)] if taken < stated - _STRIP_SLACK else []
