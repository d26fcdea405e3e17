"""D.3, D.5.2 and C.8.5: the materials of the walls."""
