"""From an architect's plan to markup: wall axes, openings, slabs and the frames of the storeys.

`tracer` runs the stages in order: `inventory` sorts the entities, `wall_layers` chooses the layers and the unit,
`walls` finds the axes and openings, `views` and `floor_plans` tell the plans apart, `slabs` outlines each, and
`plan_frames` aligns them. `writing` draws the result.
"""
