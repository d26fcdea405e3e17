"""Structural mechanics that knows no code: the load takedown, mass, stiffness and seismic response."""
