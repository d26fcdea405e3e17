"""The Mexico City norms of 2004, to which ADM-8 and many standing buildings were designed."""

from dataclasses import replace

from engine.codes.ntc.design import make_code
from engine.codes.ntc_cdmx_2004.edition import LIVE_LOADS, Edition2004
from engine.codes.ntc_cdmx_2004.plausibility import PLAUSIBILITY
from engine.codes.ntc_cdmx_2004.settings import REQUIRED_SETTINGS, SeismicSpec, SiteSpec
from engine.text import _

_CODE = make_code(
    "NTC-CDMX 2004",
    Edition2004,
    {"site": SiteSpec, "seismic": SeismicSpec},
    LIVE_LOADS,
    ("auto", "static", "modal", "simplified"),
    _(
        "These are Mexico City's Normas Técnicas Complementarias of 2004 for masonry (clauses marked M), for "
        "earthquake (S), and for criteria and actions. They are superseded, and serve to review an existing design."
    ),
)
CODE = replace(_CODE, plausibility=PLAUSIBILITY, required_settings=REQUIRED_SETTINGS)
