"""The Mexico City norms of 2004, to which ADM-8 and many standing buildings were designed."""

from engine.codes.ntc.code import make_code
from engine.codes.ntc_cdmx_2004.edition import Edition2004
from engine.codes.ntc_cdmx_2004.plausibility import check_site
from engine.codes.ntc_cdmx_2004.settings import REQUIRED_SETTINGS, SeismicSpec, SiteSpec

CODE = make_code(Edition2004, {"site": SiteSpec, "seismic": SeismicSpec}, REQUIRED_SETTINGS, check_site)
