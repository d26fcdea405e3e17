"""The standard hooks, which have one geometry under the codes that follow ACI 318."""

from engine.design.detailing import Bar, BarLengths, round_up


def bar_lengths(
    bar: Bar, laps: tuple[float, float], anchorage: float, bends: tuple[float, float], min_tail: float
) -> BarLengths:
    """A bar's lengths, rounded up, with a 90° hook of 12 diameters and a 135° stirrup hook of 6 or of `min_tail`.

    `laps` are those of an ordinary bar and of a top bar. `bends` are the inside diameters in a bar and in a stirrup.
    """
    db, (bend, tie_bend) = bar.diameter, bends
    return BarLengths(
        lap=round_up(laps[0], 0.05),
        top_lap=round_up(laps[1], 0.05),
        anchorage=round_up(anchorage),
        hook=round_up(12 * db + bend / 2 + db),
        bend=round_up(bend, 0.001),
        tie_hook=round_up(max(6 * db, min_tail) + tie_bend / 2 + db),
        tie_bend=round_up(tie_bend, 0.001),
    )
