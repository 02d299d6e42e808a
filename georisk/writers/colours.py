"""The colours of the risk levels, which are the same in every output."""

import numpy as np

# From low risk to high. Lightness falls all the way, so the order survives colour blindness.
_RAMP = np.array(
    [(247, 220, 111), (244, 168, 78), (226, 110, 82), (181, 60, 108), (112, 36, 122), (36, 16, 78)]
)


def level_colours(levels: list[float]) -> list[bytes]:
    """Red, green and blue. The ramp runs from 1e-9 to 1e-4, or as far as it must."""
    powers = np.log10(levels)
    stops = np.linspace(powers.min(initial=-9), powers.max(initial=-4), len(_RAMP))
    channels = np.column_stack([np.interp(powers, stops, channel) for channel in _RAMP.T])
    return [bytes(colour) for colour in channels.round().astype(np.uint8)]


def hex_colours(levels: list[float]) -> list[str]:
    return [f"#{colour.hex()}" for colour in level_colours(levels)]
