"""A.3.3: irregularities in plan and in height."""
