"""Design that knows no code: results, designed elements, reactions, section grouping, detailing and bar layout."""
