"""The plausible range of an engineer's spectrum under the 2004 norms."""

from collections.abc import Iterator

from engine.codes.ntc_cdmx_2004.settings import ZONES, SiteSpec
from engine.codes.plausibility.spectra import check_short_periods, check_spectrum_peak, still_rises
from engine.codes.plausibility.suspect_values import SuspectValue
from engine.model.building import Building
from engine.text import _

MIN_SHARE = 0.8
"""The share of the zone's plateau that a curve must reach. Masonry's smallest reduction, Q = 1.5, leaves 0.67."""
MAX_PEAK = 1.5
"""The highest plausible peak, in g. The lowest plateau, in m/s², reads 1.57."""


def check_site(building: Building) -> Iterator[SuspectValue]:
    """An engineer's spectrum that is suspect beside that of the zone."""
    site = building.specs.section(SiteSpec)
    if site.spectrum and (site.spectrum.said_reduced or not still_rises(site.spectrum)):
        zones = [ZONES[zone] for zone in ([site.zone] if site.zone else ZONES)]
        plateaus = [zone[0] for zone in zones]
        grounds = _("{share:.0%} of the plateau of zone {zone}", share=MIN_SHARE, zone=site.zone or "I")
        yield from check_spectrum_peak(
            site.spectrum, MIN_SHARE * min(plateaus), 0.97 * max(plateaus), MAX_PEAK, grounds
        )
        yield from check_short_periods(site.spectrum, MIN_SHARE * min(zone[1] for zone in zones))
