"""Values that no official text has confirmed. Each is a setting, and an argument of the same name."""

from dataclasses import dataclass

from georisk.messages import Message

Value = float | tuple[float, ...]


@dataclass(frozen=True)
class Unconfirmed:
    default: Value
    quantity: Message
    """In words that fit the middle of a sentence."""
    doubt: Message
    rivals: tuple[float, ...] = ()
    """For a value of a detonation, others to try: it may cap no deflagration at any of them."""


UNCONFIRMED = {
    "detonation_pressure_cubic": Unconfirmed(
        0.0285,
        Message("the cubic coefficient of a detonation's pressure"),
        Message(
            "The default, 0.0285, was seen only in a program that does not claim to follow Order 533. The "
            "two programs that do follow it have 0.4818, which is probably a misprint in the order. The "
            "formula also caps every deflagration"
        ),
        (0.0, 0.0285, 0.4818),
    ),
    "detonation_impulse_cubic": Unconfirmed(
        0.4818,
        Message("the cubic coefficient of a detonation's impulse"),
        Message(
            "Order 533's formula for a detonation's impulse was seen only in other programs, which differ"
        ),
        (0.0, 1.0),
    ),
    "detonation_impulse_square": Unconfirmed(
        0.0108,
        Message("the square coefficient of a detonation's impulse"),
        Message("The far part of that impulse formula was seen only in other programs, which differ"),
        (0.0, 0.1),
    ),
    "class_1_regimes": Unconfirmed(
        (1, 1, 1, 2),
        Message("the row of burning regimes for fuels of class 1"),
        Message(
            "The transcription of Order 533 has these regimes for fuels of class 1. Other programs have the "
            "milder 1, 1, 2, 3"
        ),
    ),
    "wind_exponent": Unconfirmed(
        -0.21,
        Message("the exponent of the wind in a flame's length"),
        Message(
            "This is Thomas's and Order 533's. Some programs for Order 404 have +0.21, which gives up to "
            "four times the flux downwind"
        ),
    ),
    "fireball_time_factor": Unconfirmed(
        0.92,
        Message("the factor of a fireball's duration"),
        Message("This is Order 533's. A program for Order 404 has 0.852"),
    ),
    "fireball_time_exponent": Unconfirmed(
        0.303,
        Message("the exponent of a fireball's duration"),
        Message("This is Order 533's. A program for Order 404 has 0.26"),
    ),
    "liquid_hydrogen_power_kw_m2": Unconfirmed(
        (80, 63, 50, 43, 40),
        Message("the row of emissive powers for liquid hydrogen in kW/m²"),
        Message(
            "The transcription of Order 533 gives liquid hydrogen the row of LPG. A program has 150 down "
            "to 80"
        ),
    ),
}
