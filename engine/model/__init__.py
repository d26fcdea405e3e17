"""The structural model: the building, its elements, and the settings that every code shares."""
