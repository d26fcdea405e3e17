"""Reads an elastic response spectrum from a text file or a spreadsheet."""
