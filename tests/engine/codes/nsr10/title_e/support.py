"""Settings that the tests of Title E share."""

GOVERNS = {"title_e.governs": True}
TWO_STOREYS = GOVERNS | {"storeys.count": 2}
