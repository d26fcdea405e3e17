"""The plausible ranges of the settings under either edition of the Mexico City norms."""
