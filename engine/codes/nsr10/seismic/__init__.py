"""Title A: the site, the spectrum, the base shear and the drift."""
