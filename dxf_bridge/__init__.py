"""Everything that knows CAD: reading markup, tracing, the wall graph, and drawing the results.

The markup is defined in `conventions` (layer and block names) and `markup` (the marks). `template`, `new_drawing`,
`edit_marks`, `overlay` and `saving` write drawings.
"""
