"""Title A: the seismic analysis, and the checks of the building as a whole."""
