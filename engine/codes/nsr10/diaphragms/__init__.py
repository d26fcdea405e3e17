"""A.3.6: floor diaphragms."""
