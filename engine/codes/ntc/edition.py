"""What each edition of the norms must provide. Everything else is shared."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

from engine.arrays import Floats
from engine.calc.checks import Check, Rule, Subject, not_checked
from engine.calc.expression import Expr, Quantity
from engine.calc.table import Table
from engine.codes.ntc.regularity import Regularity, StoreyProperties
from engine.codes.ntc.settings import ReinforcementSpec
from engine.codes.ntc.spectrum import Spectrum
from engine.codes.ntc.symbols.wires import MIN_PH_FYH
from engine.messages import Message
from engine.model.building import Building
from engine.model.specs import Specs
from engine.text import Text, _


@dataclass(frozen=True)
class MasonryRules:
    """An edition's rules for confined masonry. Equations and limits are in kgf and cm."""

    clauses: Mapping[str, str]
    shear_modulus_share: float
    fe: Expr
    masonry_shear: Callable[[Expr], Expr]
    """VmR, as a function of the unfactored axial load."""
    steel_shear: Callable[[Expr, Expr], Expr]
    """VsR, as a function of that load and of VmR."""
    tension_steel: Expr
    """The steel that counts in pure tension."""
    max_horizontal: Expr
    max_wire_spacing: Expr
    min_column_steel: Callable[[Expr, Expr], Expr]
    """The minimum longitudinal steel, as a function of a section's width and depth."""
    min_bars: int
    min_column_depth: float
    min_thickness: float
    max_slenderness: float
    min_concrete_strength: float
    end_zones: Callable[[float, float, float, float], tuple[float, float] | None]
    """The spacing of stirrups and the length of each end zone, from v'm, H, hc and a course; all in kN and m."""
    min_effective: Callable[[Expr], Expr] | None = None
    """The ph fyh under which steel adds nothing, as a function of VmR, where that exceeds the fixed minimum."""
    min_horizontal: float = MIN_PH_FYH
    """The minimum ph fyh of a wall that has horizontal steel."""
    has_mesh: bool = False
    needs_horizontal_above: float | None = None
    """The v'm from which horizontal steel is compulsory."""
    wire_rules: Sequence[Rule] = ()
    checks_mean_stress: bool = False


@dataclass(frozen=True)
class DriftState:
    """A limit state. Its drift is `factor`, for each direction, times the reduced or the elastic drift."""

    name: str
    label: Text
    clause: str
    factor: tuple[float, float]
    limit: float
    elastic: bool = False


@dataclass(frozen=True, eq=False)
class Simplified:
    """The simplified method: its reduced coefficient, each wall's effective area, and its conditions."""

    coefficient: float
    areas: Floats
    table: Table


class Edition(ABC):
    """An edition, applied to one set of settings."""

    title: ClassVar[str]
    basis: ClassVar[Text]
    methods: ClassVar[tuple[str, ...]] = ("auto", "static", "modal")
    live_loads: ClassVar[tuple[int, int]]
    """A dwelling's maximum and instantaneous live loads, in kgf/m²."""
    mean_live: float
    clauses: Mapping[str, str]
    gravity_factors: tuple[float, float]
    scales_drift: bool
    """Whether raising the modal base shear to its minimum also raises displacements."""
    min_ordinate_is_a0: bool
    """Whether the static method reads no less than a0 beyond Tb."""
    use_period: bool
    assumptions: tuple[Text, ...]
    not_covered: tuple[Text, ...]
    masonry: MasonryRules

    def __init__(self, specs: Specs) -> None:
        self.steel = specs.section(ReinforcementSpec)

    @abstractmethod
    def spectrum(self, building: Building, regularity: Regularity) -> Spectrum:
        """The design spectrum, with the reduction for this building's system and regularity."""

    @abstractmethod
    def regularity(self, properties: StoreyProperties) -> Regularity:
        """The grade of regularity, and its effects on the analysis."""

    @abstractmethod
    def on_firm_ground(self) -> bool:
        """Whether the site is firm enough for the static method's higher limit on height."""

    @abstractmethod
    def accidental_ratios(self, count: int) -> Floats:
        """Each storey's accidental eccentricity over its width."""

    @abstractmethod
    def long_period_terms(self, spectrum: Spectrum, period: float) -> tuple[float, float]:
        """The weights of the linear and the parabolic pattern of static forces."""

    @abstractmethod
    def min_base_shear(self, spectrum: Spectrum) -> Quantity:
        """The equation of the minimum modal base shear over the weight."""

    @abstractmethod
    def drift_states(
        self, building: Building, spectrum: Spectrum, regularity: Regularity, periods: Floats
    ) -> list[DriftState]:
        """The limit states of drift. Second-order effects are judged on the first."""

    @abstractmethod
    def findings(self, building: Building) -> tuple[list[Check], list[Message]]:
        """Checks that could not be made, and what the engineer must be told."""

    def simplified(self, properties: StoreyProperties) -> Simplified:
        """The simplified method, in an edition that lists it among its `methods`."""
        raise NotImplementedError


def has_hollow_units(building: Building) -> bool:
    """Whether any structural wall is of hollow units, which lowers Q and the drift limit."""
    return any(wall.type.spec.unit.endswith("hollow") for wall in building.walls)


def raised_q_findings(stated: float | None, tabulated: float, clause: str) -> tuple[list[Check], list[Message]]:
    """The check and the error that stop the pass where the settings give a Q above the norm's."""
    if not stated or stated <= tabulated:
        return [], []
    text = _(
        "seismic.q is {stated:g}, above the norm's {tabulated:g} for these units and storeys. Lower it or remove it.",
        stated=stated,
        tabulated=tabulated,
    )
    check = not_checked(Subject(), "behaviour-factor", _("Seismic behaviour factor"), clause, text)
    return [check], [Message("error", "behaviour-raised", text)]
