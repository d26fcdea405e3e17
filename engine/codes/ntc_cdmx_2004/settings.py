"""The settings that are the 2004 edition's own."""

from typing import Annotated

from engine.codes.ntc.settings import BEHAVIOUR, GROUP, USE_PERIOD, required_settings
from engine.model.fields import Choice, Curve, CurveFile, Flag, Section
from engine.text import _

ZONES = {
    "I": (0.16, 0.04, 0.20, 1.35, 1.0),
    "II": (0.32, 0.08, 0.20, 1.35, 1.33),
    "IIIa": (0.40, 0.10, 0.53, 1.8, 2.0),
    "IIIb": (0.45, 0.11, 0.85, 3.0, 2.0),
    "IIIc": (0.40, 0.10, 1.25, 4.2, 2.0),
    "IIId": (0.30, 0.10, 0.85, 4.2, 2.0),
}
"""Table 3.1: c, a0, Ta, Tb and r, for group B."""
_CONDITIONS = tuple(map(str, range(1, 12)))
REQUIRED_SETTINGS = required_settings('zone = "II"')


class SiteSpec(Section):
    """The seismic zone or the spectrum of the site, and the use group."""

    zone: Annotated[str | None, Choice(_("Seismic zone"), tuple(ZONES))] = None
    """The seismic zone."""
    use_group: Annotated[str, GROUP]
    """The building's group."""
    spectrum: Annotated[Curve | None, CurveFile(_("Spectrum file"))] = None
    """A spectrum file in place of the zone. It must reach its plateau and the building's period. Group A multiplies it
    by 1.5."""


class SeismicSpec(Section):
    """The engineer's overrides of what Aparejo finds."""

    q: Annotated[float | None, BEHAVIOUR] = None
    """The seismic behaviour factor Q, in place of the norm's. A higher value prevents a pass."""
    use_period: Annotated[bool, USE_PERIOD] = True
    """Whether the static method reads the spectrum at the building's period. Otherwise it takes the plateau."""
    assume: Annotated[
        tuple[str, ...] | None, Choice(_("Conditions of regularity taken as failed"), _CONDITIONS, many=True)
    ] = None
    """Conditions of regularity to take as failed."""
    dismiss: Annotated[
        tuple[str, ...] | None, Choice(_("Conditions of regularity taken as met"), _CONDITIONS, many=True)
    ] = None
    """Conditions of regularity to take as met. Only symmetry (1) can be dismissed against its measure."""
    tie_columns_restrain: Annotated[bool, Flag(_("Tie-columns restrain a wall, in FE"), safety=True)] = True
    """Whether L' in FE is the widest spacing of tie-columns, as in ADM-8."""
