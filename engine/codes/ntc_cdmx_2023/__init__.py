"""The Mexico City norms of 2023, as far as secondary sources give them."""

from dataclasses import replace

from engine.codes.ntc.design import make_code
from engine.codes.ntc_cdmx_2023.edition import LIVE_LOADS, Edition2023
from engine.codes.ntc_cdmx_2023.plausibility import PLAUSIBILITY
from engine.codes.ntc_cdmx_2023.settings import REQUIRED_SETTINGS, SeismicSpec, SiteSpec
from engine.text import _

_CODE = make_code(
    "NTC-CDMX 2023",
    Edition2023,
    {"site": SiteSpec, "seismic": SeismicSpec},
    LIVE_LOADS,
    ("auto", "static", "modal"),
    _(
        "These are Mexico City's Normas Técnicas Complementarias of 2023 for masonry (clauses marked M), for "
        "earthquake (S), and for criteria and actions. Their rules were taken from secondary sources, and the "
        "designer must check them against the official text."
    ),
)
CODE = replace(_CODE, plausibility=PLAUSIBILITY, required_settings=REQUIRED_SETTINGS)
