"""The tables that apply to the whole site."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, ValidatorFunctionWrapHandler, WrapValidator

from georisk.errors import suggestion
from georisk.messages import Key, Message
from georisk.method.editions import EDITIONS
from georisk.method.unconfirmed import UNCONFIRMED, Value
from georisk.site.base import Known, Model, NotNegative, Number, OneToFour, Positive, Share, Text
from georisk.site.compass import Bearing

FORMAT = 1

Ground = Literal["rough", "graded", "paved"]
IgnitionRule = Literal["by-flow", "highest"]
Escalation = Literal["threshold", "bund", "none"]

_GROUND = "What a spill spreads over: it covers 5, 20 or 150 m² for each m³"
_CONGESTION = "How congested the space is, from 1 (long pipes and cavities) to 4 (open); a tank farm is 3"
_PARTICIPATION = "Share of a cloud's mass that takes part in its explosion"
_IGNITION = "Whether a leak's chance of ignition follows its flow, or is always that of over 50 kg/s"
_ESCALATION = "What an accident lights: all that gets 15 kW/m² or 10 kPa, the tanks of its bund, or nothing"
_UNDER_A_POOL = "of the ground under a boiling pool. The default is for concrete"
_POOL_AIR = "Speed of the air over a boiling pool. A cloud forms in a calm, so the default is 0"
# Room for shares such as a third.
_ROSE_ROUNDING = 1e-3


def _doubt(name: str) -> Message:
    default, doubt = UNCONFIRMED[name].default, UNCONFIRMED[name].doubt
    typed = str(list(default) if isinstance(default, tuple) else default)
    return Message("If absent, {default}. {doubt}", default=typed, doubt=doubt)


def _known_format(number: int) -> int:
    if number != FORMAT:
        raise ValueError(
            Message(
                "this version reads format {format}. A later format needs a later georisk.", format=FORMAT
            )
        )
    return number


def _known_method(name: str) -> str:
    if name not in EDITIONS:
        raise ValueError(
            Message("this version has no such method. {remedy}", remedy=suggestion(name, EDITIONS))
        )
    return name


def _one_message(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    try:
        return validate(value)
    except ValueError:
        raise ValueError(
            Message(
                'must be "normal", "relaxed", or a risk a year above 0 and up to 1.',
                brief=Message("Choose a limit from the list, or type a risk a year above 0 and up to 1."),
            )
        ) from None


Limit = Annotated[
    Literal["normal", "relaxed"] | Annotated[Positive, Field(le=1)], WrapValidator(_one_message)
]


class Header(Model):
    """The keys at the top of the file, before any table."""

    format: Annotated[int, AfterValidator(_known_format)] = Field(
        strict=True, description="The version of the file format, which is 1"
    )
    name: Text | None = Field(None, description="The site's name in results; if absent, its folder's name")
    method: Annotated[Text, AfterValidator(_known_method)] = Field(
        description=Message("The edition of the method: {names}", names=", ".join(EDITIONS))
    )
    crs: Text = Field(
        description='The system of the coordinates: "EPSG:32637", "EPSG:4326", anything else that PROJ '
        'reads, or "local" for a plan in metres'
    )
    north_deg: Bearing | None = Field(
        None, description="On a local plan, where true north points, clockwise from y; if absent, along y"
    )
    language: Literal["en", "ru"] = Field(
        "en", description="The language of the verdicts, the maps and the report"
    )


class Wind(Model):
    """One line of the wind rose. A direction may have several, with different speeds."""

    from_deg: Bearing = Field(
        alias="from", description='Where it comes from: degrees from true north, or a name as "NW" or "СЗ"'
    )
    speed_m_s: Positive = Field(le=60, description="Its speed")
    share: Share = Field(description="Share of the whole year, from 0 to 1")


class Climate(Model):
    """The weather that accidents meet."""

    temperature_c: Number = Field(
        ge=-90, le=100, description="The design temperature in °C: the highest that the air reaches"
    )
    calm: Share | None = Field(
        None, description="Share of the year with no wind, from 0 to 1. A site with equipment needs it"
    )
    cloud_share: Share | None = Field(
        None, description="Chance that the weather lets a cloud form; if absent, the same as calm"
    )
    air_density_kg_m3: Number | None = Field(
        None, ge=0.5, le=2.5, description="Density of the air; if absent, 353 over the temperature in K"
    )
    wind: tuple[Wind, ...] = Field(
        (), description="The wind rose, whose shares and calm add up to 1; or a file that gives it"
    )

    @property
    def windy_share(self) -> float:
        """Of the year. With no rose, no wind is known to blow."""
        return 1 - (self.calm or 0.0) if any(wind.share for wind in self.wind) else 0.0

    def faults(self, known: Known) -> Iterator[Message]:
        if not self.wind or not known("calm"):
            return
        total = sum(wind.share for wind in self.wind)
        if abs(total + (self.calm or 0) - 1) > _ROSE_ROUNDING:
            yield Message(
                "{key} ({calm}) and the shares of wind ({wind:.4g}) add up to {total:.4g}, but must add up "
                "to 1. If the rose leaves the calms out, multiply its shares by 1 − calm.",
                key=Key("calm"),
                calm=self.calm or Message("none"),
                wind=total,
                total=total + (self.calm or 0),
            )

    @property
    def chance_of_cloud(self) -> float | None:
        return self.calm if self.cloud_share is None else self.cloud_share


class Choices(Model):
    """The settings that an item may make for itself."""

    ground: Ground | None = Field(None, description=_GROUND)
    congestion: OneToFour | None = Field(None, description=_CONGESTION)
    participation: Share | None = Field(None, gt=0, description=_PARTICIPATION)
    ignition: IgnitionRule | None = Field(None, description=_IGNITION)
    escalation: Escalation | None = Field(None, description=_ESCALATION)
    ground_conductivity_w_m_k: Positive | None = Field(
        None, le=500, description=f"Conductivity {_UNDER_A_POOL}"
    )
    ground_heat_capacity_j_kg_k: Number | None = Field(
        None, ge=100, le=5000, description=f"Heat capacity {_UNDER_A_POOL}"
    )
    ground_density_kg_m3: Number | None = Field(
        None, ge=10, le=10_000, description=f"Density {_UNDER_A_POOL}"
    )
    pool_air_speed_m_s: NotNegative | None = Field(None, le=60, description=_POOL_AIR)


class Settings(Model):
    """Choices that the method leaves to the engineer.

    Equipment, a stated scenario or a bund may set its own. Equipment's own beats its bund's.
    """

    ground: Ground = Field("graded", description=_GROUND)
    congestion: OneToFour = Field(3, description=_CONGESTION)
    participation: Share = Field(0.1, gt=0, description=_PARTICIPATION)
    ignition: IgnitionRule = Field("by-flow", description=_IGNITION)
    escalation: Escalation = Field("threshold", description=_ESCALATION)
    ground_conductivity_w_m_k: Positive = Field(1.3, le=500, description=f"Conductivity {_UNDER_A_POOL}")
    ground_heat_capacity_j_kg_k: Number = Field(
        840, ge=100, le=5000, description=f"Heat capacity {_UNDER_A_POOL}"
    )
    ground_density_kg_m3: Number = Field(2000, ge=10, le=10_000, description=f"Density {_UNDER_A_POOL}")
    pool_air_speed_m_s: NotNegative = Field(0, le=60, description=_POOL_AIR)
    max_gap_km: Positive = Field(
        100, description="An item this far from the rest is an error, since its axes are probably swapped"
    )
    long_pool_ratio: Number = Field(
        3,
        ge=2,
        description="Under Order 533, a pool this many times as long as it is wide burns as a row of flames",
    )
    detonation_pressure_cubic: NotNegative | None = Field(
        None, le=1, description=_doubt("detonation_pressure_cubic")
    )
    detonation_impulse_cubic: NotNegative | None = Field(
        None, le=1, description=_doubt("detonation_impulse_cubic")
    )
    detonation_impulse_square: NotNegative | None = Field(
        None, le=1, description=_doubt("detonation_impulse_square")
    )
    class_1_regimes: tuple[Annotated[int, Field(ge=1, le=6)], ...] | None = Field(
        None, min_length=4, max_length=4, description=_doubt("class_1_regimes")
    )
    wind_exponent: Number | None = Field(None, ge=-1, le=1, description=_doubt("wind_exponent"))
    fireball_time_factor: Positive | None = Field(None, le=10, description=_doubt("fireball_time_factor"))
    fireball_time_exponent: Positive | None = Field(None, le=1, description=_doubt("fireball_time_exponent"))
    liquid_hydrogen_power_kw_m2: tuple[Annotated[Positive, Field(le=500)], ...] | None = Field(
        None, min_length=5, max_length=5, description=_doubt("liquid_hydrogen_power_kw_m2")
    )

    @property
    def own_values(self) -> dict[str, Value]:
        """The unconfirmed values that the site gives."""
        return {name: getattr(self, name) for name in UNCONFIRMED if getattr(self, name) is not None}

    def for_item(self, *outer_to_inner: Choices | None) -> "Settings":
        own = {
            key: getattr(item, key)
            for item in outer_to_inner
            for key in Choices.model_fields
            if item is not None and getattr(item, key) is not None
        }
        return self.model_copy(update=own)


class Limits(Model):
    """The limits of Law 123-FZ, article 93, or a risk a year of your own. A relaxed limit has conditions."""

    workers: Limit = Field("normal", description="A worker's risk: normal is 1e-6, relaxed 1e-4")
    residents: Limit = Field("normal", description="A resident's risk: normal is 1e-8, relaxed 1e-6")
    social: Limit = Field("normal", description="Ten or more deaths at once: normal is 1e-7, relaxed 1e-5")
