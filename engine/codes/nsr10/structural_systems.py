"""Table A.3-1: the bearing wall systems, their R0, and how high each may go."""

import math
from dataclasses import dataclass

from engine.codes.nsr10.hazard.site import Hazard
from engine.model.specs import WallSpec
from engine.text import Text, _


@dataclass(frozen=True)
class Limit:
    """The maximum height and storeys of a system in one hazard zone, and whether only use group I may use it."""

    height: float = math.inf
    storeys: float = math.inf
    group_one_only: bool = False


_NONE, _BARRED = Limit(), Limit(height=0.0)
_TWO_STOREYS = Limit(storeys=2, group_one_only=True)


@dataclass(frozen=True)
class System:
    """A row of table A.3-1: a wall system, its grade of energy dissipation, its R0 and its limits by hazard zone."""

    name: Text
    dissipation: str
    r0: float
    high: Limit
    intermediate: Limit
    low: Limit
    concrete: bool = False

    def limit(self, hazard: Hazard) -> Limit:
        """The system's limits in a hazard zone."""
        return {"high": self.high, "intermediate": self.intermediate, "low": self.low}[hazard]

    @property
    def label(self) -> Text:
        """The system's name with its grade of energy dissipation."""
        return _("{system} ({grade})", system=self.name, grade=self.dissipation)


_CONCRETE, _REINFORCED = _("Concrete walls"), _("Reinforced masonry")
CONFINED = System(
    _("Confined masonry"), "DMO", 2.0, _TWO_STOREYS, Limit(12, group_one_only=True), Limit(18, group_one_only=True)
)
_PARTIALLY_REINFORCED = System(_("Partially reinforced masonry"), "DMO", 2.0, _TWO_STOREYS, Limit(12), Limit(18))
_REINFORCED_DMO = System(_REINFORCED, "DMO", 2.5, Limit(30), Limit(50), _NONE)
_REINFORCED_DES = System(_REINFORCED, "DES", 3.5, Limit(50), _NONE, _NONE)
_CONCRETE_BY_GRADE = {
    "DES": System(_CONCRETE, "DES", 5.0, Limit(50), _NONE, _NONE, concrete=True),
    "DMO": System(_CONCRETE, "DMO", 4.0, _BARRED, Limit(50), _NONE, concrete=True),
    "DMI": System(_CONCRETE, "DMI", 2.5, _BARRED, _BARRED, Limit(50), concrete=True),
}
GRADES_OF = {
    "concrete": tuple(_CONCRETE_BY_GRADE),
    "reinforced": ("DMO", "DES"),
    "partially-reinforced": ("DMO",),
    "confined": ("DMO",),
}
_MIN_GRADE = {"low": "DMI", "intermediate": "DMO", "high": "DES"}


def system_of(spec: WallSpec, hazard: Hazard) -> System:
    """The row of table A.3-1 for a wall type.

    Concrete without a stated grade takes the lowest that the hazard allows.
    """
    if spec.system == "concrete":
        return _CONCRETE_BY_GRADE[spec.dissipation or _MIN_GRADE[hazard]]
    if spec.system == "reinforced":
        return _REINFORCED_DES if spec.dissipation == "DES" else _REINFORCED_DMO
    return CONFINED if spec.system == "confined" else _PARTIALLY_REINFORCED
