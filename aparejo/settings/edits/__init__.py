"""Reads back the settings and the reinforcement that a reviewer edited in a workbook."""
