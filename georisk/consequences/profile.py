"""A profile: what a fire or an explosion does against the distance from it."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from georisk.messages import Message
from georisk.method.edition import Edition
from georisk.method.steps import Step, Trace
from georisk.method.vulnerability import Exposure, Factor, People, Vulnerability, factor_of
from georisk.parallel import on_threads, slices
from georisk.physics.constants import Array, Floats

HEAT_FLUX = "heat_flux_kw_m2"
OVERPRESSURE = "overpressure_kpa"
DOSE = "dose_kj_m2"

_FIRST_DISTANCES_M = np.geomspace(1e-9, 1e8, 256)
# Binary digits that are found within one of those steps.
_EXACT_DIGITS, _DRAWN_DIGITS = 42, 21
_FEW_SEARCHES = 12
_PROFILES_AT_ONCE = 96

Indices = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Profile(ABC):
    """Equal releases share one instance."""

    ZONES: ClassVar[tuple[str, ...]] = ()
    """The steps of `work_out` whose thresholds are drawn as zones."""
    FACTORS: ClassVar[tuple[Factor, ...]]
    """The ways in which it kills. They decide whom it can harm, so there is no default."""

    NUMBERS: ClassVar[tuple[str, ...]] = ()
    """Its attributes that `work_out` can also take as arrays, so that a `Batch` stands for many profiles."""

    edition: Edition
    steps: tuple[Step, ...]
    """What holds at every distance."""
    people: People = field(default="anyone", kw_only=True)

    @abstractmethod
    def work_out(self, distance_m: Floats, trace: Trace) -> Floats:
        """Lethality by the formulas, which are recorded in `trace`."""

    @cached_property
    def reach_m(self) -> float:
        """The farthest distance at which anyone dies."""
        Batch([self]).find_reaches()
        return float(vars(self)["reach_m"])

    @property
    def kind(self) -> Hashable:
        """Profiles of one kind differ in their `NUMBERS` alone."""
        return (type(self), self.edition, self.people) if self.NUMBERS else self

    @classmethod  # noqa: B027
    def prepare(cls, batch: "Batch") -> None:
        """Finds, for all at once, whatever else their lethality needs, and adds it to the batch."""

    @property
    def jumps_m(self) -> tuple[float, ...]:
        """Distances, besides 0 and the reach, at which lethality may jump."""
        return ()

    @property
    def flame_m(self) -> float | None:
        """How far its flame reaches over the ground, if it has one there."""
        return None

    @property
    def flammable_m(self) -> float | None:
        """How far its cloud is above the lower flammable limit, if that is known."""
        return None

    @property
    def doubt(self) -> Message | None:
        """A warning, where its formulas are used beyond their range."""
        return None

    @property
    def readings(self) -> tuple[str, ...]:
        """Those that `work_out` takes at some distance. The rest are in its steps."""
        return ()

    @property
    def vulnerability(self) -> Vulnerability:
        return self.edition.vulnerability[self.people]

    def killed_by(self, exposure: Exposure, trace: Trace, *, is_one_of_several: bool = False) -> Floats:
        if factor_of(exposure) not in self.FACTORS:
            raise TypeError(f"{type(self).__name__}.FACTORS lacks {factor_of(exposure)}")
        return self.vulnerability.lethality(exposure, trace, is_one_of_several=is_one_of_several)

    def for_people(self, people: People) -> Self | None:
        """The same with their vulnerability. None if it cannot harm them."""
        if people not in self._variants:
            theirs = self.edition.vulnerability[people].to(self.FACTORS)
            is_alike = theirs == self.vulnerability.to(self.FACTORS)
            self._variants[people] = (
                self if is_alike else replace(self, people=people) if any(theirs) else None
            )
        return self._variants[people]

    @cached_property
    def _variants(self) -> dict[People, Self | None]:
        return {}

    @cached_property
    def lights_by_heat_m(self) -> float:
        """How far it sets equipment on fire. It is −∞ if it does so nowhere."""
        found_m = [self.flame_m, self.distance_to(HEAT_FLUX, self.edition.critical_flux_kw_m2)]
        return max((each for each in found_m if each is not None), default=-np.inf)

    @cached_property
    def lights_by_blast_m(self) -> float:
        return self.distance_to(OVERPRESSURE, self.edition.critical_overpressure_kpa) or -np.inf

    def lethality(self, distance_m: Array) -> Array:
        return np.asarray(self.work_out(distance_m, Trace(self.edition)), dtype=float)

    def steps_at(self, distance_m: float) -> tuple[Step, ...]:
        trace = Trace(self.edition)
        self.work_out(trace.given("distance_m", distance_m, by="measured"), trace)
        return trace.steps

    def distance_to(self, quantity: str, threshold: float) -> float | None:
        """How far a step of `work_out` is at least that much. None if it is so nowhere."""
        if (quantity, threshold) not in self._distances_m:
            Batch([self]).find_distances(quantity, threshold)
        return self._distances_m[quantity, threshold]

    def factor(self, quantity: str, distance_m: Array) -> Array:
        """A step of `work_out`. It is 0 if there is no such step."""
        trace = Trace(self.edition)
        self.work_out(distance_m, trace)
        return np.broadcast_to(
            {step.name: step.value for step in trace.steps}.get(quantity, 0.0), distance_m.shape
        )

    @cached_property
    def _distances_m(self) -> dict[tuple[str, float], float | None]:
        return {}


class Batch:
    """Profiles of one kind, worked out together, since a call of the formulas costs more than its points do.

    What is found for a profile does not depend on the others.
    """

    def __init__(self, profiles: Sequence[Profile]) -> None:
        self.profiles = profiles
        self.numbers = {
            name: np.array([getattr(each, name) for each in profiles], float)
            for name in profiles[0].NUMBERS
            if getattr(profiles[0], name) is not None
        }

    def of(self, owners: Indices) -> Profile:
        """One profile, whose numbers at each point are those of that point's owner."""
        joint = copy.copy(self.profiles[0])
        vars(joint).update((name, values[owners]) for name, values in self.numbers.items())
        return joint

    def keep(self, name: str, find: Callable[[], Array]) -> Array:
        """A cached property of each profile."""
        if not all(name in vars(each) for each in self.profiles):
            for profile, value in zip(self.profiles, find().tolist(), strict=True):
                vars(profile).setdefault(name, value)
        return np.array([vars(each)[name] for each in self.profiles])

    def find_reaches(self) -> Array:
        first, least = self.profiles[0], math.ulp(0.0)
        first.prepare(self)
        if type(first).reach_m is not Profile.reach_m:
            return np.array([each.reach_m for each in self.profiles])
        return self.keep("reach_m", lambda: self.last_distances(type(first).lethality, [least])[:, 0])

    def find_distances(self, quantity: str, threshold: float) -> None:
        """For `distance_to`, together with the thresholds that are drawn."""
        first = self.profiles[0]
        drawn = [each.value for each in first.edition.thresholds if each.quantity == quantity]
        thresholds = list(dict.fromkeys([threshold, *drawn] if quantity in first.ZONES else [threshold]))
        found_m = self.last_distances(
            lambda each, at_m: each.factor(quantity, at_m), thresholds, _DRAWN_DIGITS
        )
        for profile, own_m in zip(self.profiles, found_m.tolist(), strict=True):
            for each, distance_m in zip(thresholds, own_m, strict=True):
                profile._distances_m.setdefault((quantity, each), distance_m or None)

    def last_distances(
        self,
        value: Callable[[Profile, Array], Array],
        thresholds: Sequence[float],
        digits: int = _EXACT_DIGITS,
    ) -> Array:
        """By profile and threshold: the greatest distance at which a value is at least that, or 0."""
        count, least = len(self.profiles), np.array(thresholds)

        def values(owners: Indices, distances_m: Array) -> Array:
            joint = self.of(np.repeat(owners, distances_m.shape[1]))
            return value(joint, distances_m.ravel()).reshape(distances_m.shape)

        first = values(np.arange(count), np.tile(_FIRST_DISTANCES_M, (count, 1)))
        owners, leasts = np.repeat(np.arange(count), len(least)), np.tile(least, count)[:, None]
        found_m = _refined(first[owners] >= leasts, lambda at_m: values(owners, at_m) >= leasts, digits)
        return found_m.reshape(count, -1)


def batches(profiles: Iterable[Profile]) -> list[Batch]:
    kinds: dict[Hashable, list[Profile]] = {}
    for profile in dict.fromkeys(profiles):
        kinds.setdefault(profile.kind, []).append(profile)
    return [Batch(each[part]) for each in kinds.values() for part in slices(len(each), _PROFILES_AT_ONCE)]


def find_distances(profiles: Iterable[Profile], quantity: str, threshold: float) -> None:
    """Ahead of many calls of `distance_to`."""
    unknown = batches(each for each in profiles if (quantity, threshold) not in each._distances_m)
    list(on_threads(lambda _, batch: batch.find_distances(quantity, threshold), None, unknown))


def last_distance(holds: Callable[[Array], NDArray[np.bool_]]) -> float:
    """The greatest distance at which a condition holds, or 0. It need not hold at all smaller ones."""
    return float(_refined(holds(_FIRST_DISTANCES_M[None]), holds, _EXACT_DIGITS)[0])


def _refined(at_first: NDArray[np.bool_], holds: Callable[[Array], NDArray[np.bool_]], digits: int) -> Array:
    """The same for a row of each of several conditions, given where they hold among the first distances."""
    ever = at_first[:, :-1].any(axis=1)
    if not ever.any():
        return np.zeros(len(at_first))
    last = (at_first[:, :-1] * np.arange(len(_FIRST_DISTANCES_M) - 1)).max(axis=1)[:, None]
    near_m, width_m = _FIRST_DISTANCES_M[last], np.diff(_FIRST_DISTANCES_M)[last]
    # The shares are exact in binary, so both sizes of step end on the same one.
    at_once, share = 7 if len(at_first) <= _FEW_SEARCHES else 3, np.zeros(last.shape)
    for found in range(at_once, digits + 1, at_once):
        steps = np.arange(1, 2**at_once) / 2**found
        share += (holds(near_m + width_m * (share + steps)) * steps).max(axis=1, keepdims=True)
    found_m: Array = (near_m + width_m * share)[:, 0] * ever
    return found_m
