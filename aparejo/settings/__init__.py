"""The settings: reading them from each source, merging the sources, and validating the result."""
