"""The plausibility checks of settings that the codes share. Each code keeps its own limits."""
