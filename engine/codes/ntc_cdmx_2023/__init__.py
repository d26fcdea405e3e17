"""The Mexico City norms of 2023, as far as secondary sources give them."""

from engine.codes.ntc.code import make_code
from engine.codes.ntc_cdmx_2023.edition import Edition2023
from engine.codes.ntc_cdmx_2023.plausibility import check_site
from engine.codes.ntc_cdmx_2023.settings import REQUIRED_SETTINGS, SeismicSpec, SiteSpec

CODE = make_code(Edition2023, {"site": SiteSpec, "seismic": SeismicSpec}, REQUIRED_SETTINGS, check_site)
