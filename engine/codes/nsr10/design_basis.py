"""What the report says of the regulation, its models and its load combinations."""

from engine.text import _

SUPERVISED_AREA = 2000
"""The built area from which the works need independent supervision (A.1.3.9, D.1.3.1), in m²."""
BASIS = (
    _(
        "It is Colombia's regulation for earthquake-resistant construction, Decreto 926 de 2010, as amended by "
        "Decretos 092 de 2011, 340 de 2012, 945 de 2017 and 1711 de 2021. Design is by the strength method."
    ),
)
MODEL_BASIS = (
    _(
        "The walls are linear and elastic. For masonry, D.1.4.2 allows cantilevers joined by the floors; a model that "
        "couples the walls must also design the lintels that it counts on. A.3.6.8.3 forbids the slabs to add "
        "stiffness or strength to the walls. Accidental torsion shifts each floor's mass by 5 % of the plan's size "
        "(A.3.6.7.1)."
    ),
)
COMBINATIONS = (
    _(
        "The combinations are those of B.2.4.2 without wind: 1.4D; 1.2D + 1.6L + 0.5Lr; 1.2D + L + 1.6Lr; "
        "1.2D + L ± E; and 0.9D ± E, where E = Fs / R acts along each principal direction."
    ),
)
