"""A substance of the user's own."""

from collections.abc import Iterator

from pydantic import Field

from georisk.messages import Key, Message, all_of
from georisk.method.substances import ANTOINE, ANTOINE_RANGE, FlameKind, Kind, Property, Substance
from georisk.site.base import Item, Known, Number, OneToFour, Positive, Text
from georisk.vocabulary import plain


class OwnSubstance(Item):
    """A substance of your own, or your figures for a built-in one. It may keep the built-in id."""

    like: Text | None = Field(None, description="The built-in substance that gives all that is not set here")
    kind: Kind | None = Field(None, description="ГГ, ЛВЖ, ГЖ, ГП or another solid. It is needed without like")
    flame: FlameKind | None = Field(
        None, description="A row of table П4.4, formula П4.53 (oil_product), or П4.53.1-2 (pure_liquid)"
    )
    molar_mass_kg_kmol: Number | None = Field(None, ge=2, le=1000, description="Molar mass")
    flash_point_c: Number | None = Field(None, ge=-200, le=400, description="Flash point")
    antoine_a: Positive | None = Field(None, le=20, description="A in lg Ps = A − B/(C + t), in kPa and °C")
    antoine_b: Positive | None = Field(None, le=10_000, description="B in the same formula")
    antoine_c: Number | None = Field(None, ge=100, le=500, description="C in the same formula")
    antoine_min_c: Number | None = Field(None, description="Lowest temperature at which A, B and C hold")
    antoine_max_c: Number | None = Field(None, description="Highest temperature at which they hold")
    lfl_percent: Number | None = Field(None, ge=0.1, le=100, description="Lower flammable limit, % by volume")
    heat_of_combustion_kj_kg: Number | None = Field(
        None, ge=500, le=150_000, description="Heat of combustion"
    )
    liquid_density_kg_m3: Number | None = Field(None, ge=50, le=5000, description="Density of the liquid")
    boiling_point_c: Number | None = Field(None, ge=-260, le=600, description="Normal boiling point")
    heat_capacity_kj_kg_k: Positive | None = Field(None, le=20, description="Heat capacity of the liquid")
    latent_heat_kj_kg: Positive | None = Field(None, le=5000, description="Heat of evaporation")
    gamma: Number | None = Field(None, gt=1, le=1.7, description="Ratio of the heat capacities of the gas")
    critical_pressure_kpa: Number | None = Field(None, ge=200, le=30_000, description="Critical pressure")
    critical_temperature_k: Number | None = Field(None, ge=5, le=1200, description="Critical temperature")
    burning_rate_kg_m2_s: Positive | None = Field(
        None, le=1, description="Burning rate of a pool, in place of what flame gives"
    )
    emissive_power_kw_m2: Positive | None = Field(
        None, le=500, description="Surface emissive power of a pool flame, in place of what flame gives"
    )
    fuel_class: OneToFour | None = Field(
        None, description="Sensitivity to explosion, 1 the most (table П4.1)"
    )
    beta: Positive | None = Field(
        None, le=3.5, description="Energy of a cloud over that of a typical hydrocarbon (table П4.2)"
    )

    def faults(self, known: Known) -> Iterator[Message]:
        if known("like", "kind") and self.like is None and self.kind is None:
            yield Message(
                "{key} is missing. Name a built-in substance, or give {other}.",
                key=Key("like", typed=True),
                other=Key("kind", typed=True),
            )
        absent = [key for key in ANTOINE if getattr(self, key) is None]
        if known(*ANTOINE) and 0 < len(absent) < len(ANTOINE):
            yield Message(
                "{keys} is missing. Give all three Antoine constants.",
                keys=all_of(Key(key, typed=True) for key in absent),
            )

    def based_on(self, like: Substance | None) -> Substance:
        values = self.model_dump(exclude={"id", "like", "kind", "flame"}, exclude_none=True)
        # What belongs to a value that the user replaces does not carry over.
        outdated = [
            *(ANTOINE_RANGE if self.antoine_a else ()),
            *(["antoine_checked_max_c"] if self.antoine_a or self.antoine_max_c is not None else ()),
            *(["burning_rate_kg_m2_s"] if self.flame and like and self.flame != like.flame else ()),
            *(["beta"] if self.heat_of_combustion_kj_kg else ()),
        ]
        unknown = {"fuel_class": Property(1, "unknown", Message("VNIIPO manual, appendix 4, paragraph 13"))}
        inherited = like.properties if like else unknown
        kind = self.kind or (like.kind if like else None)
        assert kind is not None  # `faults` has refused such a substance.
        return Substance(
            id=self.id,
            name_en=self.id,
            name_ru=self.id,
            aliases=like.names if like and plain(self.id) in map(plain, like.names) else (),
            formula="",
            kind=kind,
            flame=self.flame or (like.flame if like else None),
            properties={key: each for key, each in inherited.items() if key not in outdated}
            | {key: Property(value, "stated", self.origin.file) for key, value in values.items()},
            source=self.origin.file,
            note=like.note if like else "",
            warns=like.warns if like else False,
        )
