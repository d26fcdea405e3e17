"""A.2: the seismic hazard at the site, and its design spectrum."""
