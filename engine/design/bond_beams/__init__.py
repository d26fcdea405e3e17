"""The layout of a storey's bond beams, the rings that they close, and their spans out of the walls' plane."""
