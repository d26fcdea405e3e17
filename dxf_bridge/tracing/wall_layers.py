"""Which layers hold the walls, and in what unit they are drawn."""

from collections.abc import Sequence
from difflib import get_close_matches
from fnmatch import fnmatchcase
from itertools import permutations

from dxf_bridge.conventions import without_xref_prefix
from dxf_bridge.reading.visibility import is_off_or_frozen
from dxf_bridge.tracing.geometry import total_length
from dxf_bridge.tracing.inventory import Inventory
from dxf_bridge.tracing.layer_candidates import LayerCandidate, evaluate_layers, is_companion_layer, rank_layers
from dxf_bridge.tracing.layer_roles import Role, boundary_walls, role_of
from dxf_bridge.tracing.line_arrays import convex_hull_of
from dxf_bridge.tracing.titles import storeys_named
from dxf_bridge.tracing.units import confirm_unit
from engine.messages import InputError, Message, refusal
from engine.text import _, fold

_MIN_PLAN_WALL_LENGTH = 25.0
"""With fewer metres of wall than this, a layer may hold only a legend's sample or a detail."""
_MIN_LENGTH_RATIO = 3.0


def choose_wall_layers(
    inventory: Inventory, requested: Sequence[str], unit: str | None
) -> tuple[LayerCandidate, list[Message]]:
    """The wall layers with their unit and walls, and messages that explain the choice.

    They are those `requested`, or else those named as walls, or else those whose geometry makes the best walls.
    """
    layers, messages = (_requested_layers(inventory, requested), []) if requested else _by_name(inventory)
    chosen = evaluate_layers(inventory, layers, unit) if layers else None
    if not requested and not _is_enough(chosen):
        chosen, messages = _by_geometry(inventory, chosen, unit) or (chosen, messages)
    if chosen is None or not chosen.found.walls:
        raise no_walls_error(inventory, layers)
    if unit is None:
        messages += confirm_unit(chosen.estimates, inventory.header_unit)
    return chosen, messages


def _is_enough(named: LayerCandidate | None) -> bool:
    if named is None or all(role_of(layer) is Role.PARTITION for layer in named.layers):
        return False
    is_long = total_length(named.found.walls) > 10 * _MIN_PLAN_WALL_LENGTH
    return is_long or named.connected_length > _MIN_PLAN_WALL_LENGTH


def _by_geometry(
    inventory: Inventory, named: LayerCandidate | None, unit: str | None
) -> tuple[LayerCandidate, list[Message]] | None:
    """The layer that best makes walls, with those that complete it, if it far outweighs the named ones."""
    for roles in ((Role.UNKNOWN,), (Role.OTHER, Role.LOW_WALL)):
        tried = rank_layers(inventory, inventory.visible(*roles), unit)
        if (named and named.found.walls) or (tried and tried[0].connected_length):
            break
    if not tried or not tried[0].connected_length:
        return None
    best, *others = tried
    is_completed = named is not None and bool(named.found.walls) and is_companion_layer(named, best)
    if named and not is_completed and best.connected_length < _MIN_LENGTH_RATIO * named.connected_length:
        return None
    layers = best.layers + [layer for other in others if is_companion_layer(other, best) for layer in other.layers]
    layers += named.layers if named and is_completed else []
    if layers != best.layers:
        best = evaluate_layers(inventory, layers, unit) or best
    text = _(
        "No layer named as walls holds the plan. Taken by their long, joined double lines: {layers}. "
        "If that is wrong, name the layers with --layer.",
        layers=tuple(best.layers),
    )
    messages = [Message("warning", "layers-by-geometry", text)]
    also_walls = (other.layers[0] for other in others if other.connected_length)
    if passed := tuple(layer for layer in also_walls if layer not in best.layers):
        text = _("These layers also have such lines, and were left out: {layers}.", layers=passed)
        messages.append(Message("warning", "layers-passed-over", text))
    return best, messages


def _requested_layers(inventory: Inventory, requested: Sequence[str]) -> list[str]:
    layers: set[str] = set()
    short = {layer: fold(without_xref_prefix(layer)) for layer in inventory.layers}
    for name in requested:
        wanted = fold(name)
        exact = [layer for layer in inventory.layers if wanted in (fold(layer), short[layer])]
        matching = exact or [layer for layer in inventory.layers if fnmatchcase(short[layer], wanted)]
        if not matching:
            known = {short[layer]: layer for layer in inventory.layers}
            nearest = tuple(known[close] for close in get_close_matches(wanted, known, 5, 0.0))
            text = _("Nothing is drawn on a layer {name}. The nearest names are: {layers}.", name=name, layers=nearest)
            raise refusal("layer-unknown", text) if nearest else no_walls_error(inventory)
        layers.update(matching)
    return sorted(layers)


def _by_name(inventory: Inventory) -> tuple[list[str], list[Message]]:
    named = [layer for layer in inventory.named(Role.WALL, Role.PARTITION) if len(inventory.rows([layer]))]
    fences = boundary_walls(named)
    named = [layer for layer in named if layer not in fences]
    layers = [layer for layer in named if not is_off_or_frozen(inventory.document, layer)] or named
    _refuse_superimposed(inventory, layers)
    messages = [Message("info", "layers-by-name", _("Wall layers, by their names: {layers}.", layers=tuple(layers)))]
    if hidden := tuple(layer for layer in named if layer not in layers):
        text = _(
            "Left out because they are off or frozen: {layers}. Name them with --layer to trace them.", layers=hidden
        )
        messages.append(Message("warning", "layers-hidden", text))
    if low := (*inventory.named(Role.LOW_WALL), *fences):
        text = _("Left out as low, garden, foundation or demolished walls: {layers}.", layers=low)
        messages.append(Message("info", "layers-low", text))
    return layers, messages


def _refuse_superimposed(inventory: Inventory, layers: Sequence[str]) -> None:
    """Storeys drawn over each other would trace as one plan with the walls of all."""
    numbered = [(layer, storeys) for layer in layers if (storeys := storeys_named(without_xref_prefix(layer)))]
    hulls = {layer: convex_hull_of(inventory.linework([layer]).rows().reshape(-1, 2)) for layer, _s in numbered}
    for (layer, storeys), (other, other_storeys) in permutations(numbered, 2):
        if storeys != other_storeys and hulls[layer].intersection(hulls[other]).area > hulls[layer].area / 2:
            text = _(
                "Layers {first} and {second} hold different storeys in the same place. "
                "Trace one at a time with --layer and --storey, each from the result of the last.",
                first=layer,
                second=other,
            )
            raise refusal("storeys-superimposed", text)


def unreadable_content_warnings(inventory: Inventory) -> list[Message]:
    """Warnings about xrefs and proxy objects, whose geometry cannot be traced."""
    messages = []
    if inventory.xrefs:
        text = _(
            "These xrefs are in other files and are not traced: {names}. Bind them in CAD if they hold walls.",
            names=tuple(sorted(inventory.xrefs)),
        )
        messages.append(Message("warning", "trace-xref", text))
    if inventory.proxy_layers:
        text = _(
            "Objects of an architectural add-on hold no plain lines and are not traced, on: {layers}. "
            "Convert them with EXPORTTOAUTOCAD or EXPLODE.",
            layers=tuple(sorted(inventory.proxy_layers)),
        )
        messages.append(Message("warning", "trace-proxy", text))
    return messages


def no_walls_error(inventory: Inventory, layers: Sequence[str] = ()) -> InputError:
    """The error for a drawing with no walls on these layers or, if none is given, on any layer."""
    if layers:
        text = _(
            "No walls were found on {layers}: no two parallel lines lie 0.07 to 0.60 m apart. Check --layer, "
            "--units and --window. Walls drawn as single lines need no tracing: copy them to AP-MURO.",
            layers=tuple(layers),
        )
    else:
        text = _(
            "No layer in model space holds walls drawn as double lines, outlines or hatches. Name the layer with "
            "--layer and the unit with --units. Walls drawn as single lines need no tracing: copy them to AP-MURO."
        )
    return InputError(Message("error", "no-walls", text), *unreadable_content_warnings(inventory))
