"""C.7 and C.12: reinforcement details, and the general notes of the drawings."""
