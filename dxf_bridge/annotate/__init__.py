"""The checked drawing: the results as layers over the drafter's plan."""
