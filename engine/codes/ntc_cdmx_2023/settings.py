"""The settings that are the 2023 edition's own."""

from typing import Annotated

from engine.codes.ntc.settings import BEHAVIOUR, GROUP, USE_PERIOD, required_settings
from engine.model.fields import Choice, Curve, CurveFile, Flag, Measure, Section
from engine.text import _
from engine.units import NUMBER, SECOND, G

IRREGULARITIES = {
    "torsion": ("S 5.2.1", _("Torsion")),
    "strong-torsion": ("S 5.2.2", _("Strong torsion")),
    "plan-shape": ("S 5.2.3", _("Shape of the plan")),
    "flexible-diaphragm": ("S 5.2.4", _("Flexible diaphragm")),
    "diaphragm-gaps": ("S 5.2.5", _("Gaps in the diaphragm")),
    "setbacks": ("S 5.3.1", _("Setbacks")),
    "stiffness-drop": ("S 5.3.2", _("Drop in stiffness")),
    "strong-elevation": ("S 5.3.3", _("Strongly irregular in elevation")),
}
_BY_CLAUSE = {clause.removeprefix("S "): name for name, (clause, _label) in IRREGULARITIES.items()}
REQUIRED_SETTINGS = required_settings("a0 = 0.2", "c = 0.8", "ta = 0.6", "tb = 1.4", "k = 0.64", "ts = 0.75")


class SiteSpec(Section):
    """The parameters that SASID gives for the site, or its spectrum, and the use group."""

    use_group: Annotated[str, GROUP]
    """The building's group."""
    a0: Annotated[float | None, Measure(_("Ground acceleration a0"), G, 0.01, 1.5)] = None
    """The peak ground acceleration. Take it and the next five values from SASID, for the site and the group."""
    c: Annotated[float | None, Measure(_("Seismic coefficient c"), G, 0.03, 4)] = None
    """The ordinate of the spectrum's plateau."""
    ta: Annotated[float | None, Measure(_("Start of the plateau Ta"), SECOND, 0.01, 5)] = None
    """The period at the start of the plateau."""
    tb: Annotated[float | None, Measure(_("End of the plateau Tb"), SECOND, 0.1, 8)] = None
    """The period at the end of the plateau."""
    k: Annotated[float | None, Measure(_("Displacement ratio k"), NUMBER, 0.05, 3)] = None
    """The ratio of peak ground displacement to peak spectral displacement."""
    ts: Annotated[float | None, Measure(_("Period of the site Ts"), SECOND, 0.05, 8)] = None
    """The site's dominant period."""
    spectrum: Annotated[Curve | None, CurveFile(_("Spectrum file"))] = None
    """A spectrum file in place of `a0`, `c`, `ta` and `tb`. It must reach its plateau and the building's period."""


class SeismicSpec(Section):
    """The irregularities that the engineer states, and the choices of the seismic analysis."""

    irregularities: Annotated[
        tuple[str, ...] | None,
        Choice(
            _("Irregularities, as the engineer finds them"),
            ("none", *IRREGULARITIES),
            _BY_CLAUSE | {"ninguna": "none"},
            many=True,
        ),
    ] = None
    """The irregularities that the engineer declares."""
    q: Annotated[float | None, BEHAVIOUR] = None
    """The seismic behaviour factor Q, in place of the norm's. A higher value prevents a pass."""
    use_period: Annotated[bool, USE_PERIOD] = True
    """Whether the static method reads the spectrum at the building's period. Otherwise it takes the plateau."""
    partitions_detached: Annotated[bool, Flag(_("Every non-structural part is detached or deformable"))] = False
    """Whether all non-structural elements are detached or deformable, which raises the damage-limitation drift from
    0.002 to 0.004."""
