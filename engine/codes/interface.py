"""What a building code provides. Nothing outside its own package knows any particular code."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from engine.codes.plausibility.suspect_values import Plausibility
from engine.design.results import Design, Response
from engine.model.building import Building
from engine.model.fields import Section
from engine.model.specs import Specs, WallSpec, WallType
from engine.text import Text


@dataclass(frozen=True)
class Code:
    title: str
    country: str
    """Chooses the words of the translation."""
    sections: Mapping[str, type[Section]]
    """Its own tables of settings."""
    default_model: str
    wall_defaults: Callable[[WallSpec], Mapping[str, object]]
    """Defaults that depend on the wall's other settings, as a user would type them."""
    validate: Callable[[Specs], None]
    """Raises InputError if the settings cannot serve."""
    tie_column_spacing: Callable[[WallType, float, float], float | None]
    """The greatest spacing for a thickness and a storey height, or None for a wall that has no tie-columns."""
    analyse: Callable[[Building], Response]
    design: Callable[[Building], Design]
    defaults: Mapping[str, Mapping[str, object]] = field(default_factory=dict)
    """Its own defaults for the shared tables of settings, as a user would type them."""
    required_settings: Mapping[str, Mapping[str, Text | str]] = field(default_factory=dict)
    """For the settings file of a new project: by table, an example line and a remark for each that has no default."""
    live_seismic: Callable[[float], float] | None = None
    """The part of a live load that counts as seismic weight, where the settings do not say."""
    methods: tuple[str, ...] = ("auto", "static", "modal")
    basis: tuple[Text, ...] = ()
    """For the report: the documents that make up this edition."""
    model_basis: tuple[Text, ...] = ()
    """For the report: why the code allows the models."""
    combinations: tuple[Text, ...] = ()
    plausibility: Plausibility = field(default_factory=Plausibility)
    """Its limits on what the settings can be believed to say."""
    clear_height: Callable[[Specs, float], float] = lambda _specs, height: height
    """From a storey's height, the height that `tie_column_spacing` takes."""
