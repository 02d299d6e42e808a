"""Each risk against its limit. Whatever says whether a site passes reads it from here."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from georisk.method.criteria import Limit, is_over
from georisk.risk.buildings.indoors import Stay
from georisk.risk.individual import Peak
from georisk.risk.social.social import Social
from georisk.site.people import Residential, Worker


@dataclass(frozen=True, eq=False)
class Verdict:
    id: str
    """Of the worker or the zone. The social risk has none."""
    risk_per_year: float
    limit: Limit

    @property
    def load(self) -> float:
        return self.limit.load(self.risk_per_year)

    @cached_property
    def fails(self) -> bool:
        return is_over(self.load)

    @property
    def ok(self) -> bool:
        """What is shown and written. To pick out failures, use `fails`."""
        return not self.fails


@dataclass(frozen=True, eq=False)
class WorkerVerdict(Verdict):
    worker: Worker
    stays: tuple[Stay, ...]


@dataclass(frozen=True, eq=False)
class ZoneVerdict(Verdict):
    zone: Residential
    peak: Peak
    presence: float


@dataclass(frozen=True, eq=False)
class SocialVerdict(Verdict):
    found: Social


@dataclass(frozen=True, eq=False)
class Verdicts:
    """Workers and zones are in the site's order."""

    limits: Mapping[str, Limit]
    workers: tuple[WorkerVerdict, ...]
    residents: tuple[ZoneVerdict, ...]
    social: SocialVerdict | None
    """None if it is not assessed."""

    @property
    def by_limit(self) -> dict[str, tuple[Verdict, ...]]:
        """Under the names that `[limits]` has. A limit that is not assessed has no verdicts."""
        social = (self.social,) if self.social else ()
        return {"workers": self.workers, "residents": self.residents, "social": social}

    @property
    def loads(self) -> dict[str, float]:
        """The highest risk under each limit, as a share of it."""
        return {name: max(each.load for each in held) for name, held in self.by_limit.items() if held}

    @property
    def failing(self) -> dict[str, list[Verdict]]:
        """For the limits that are exceeded."""
        found = {name: [each for each in held if each.fails] for name, held in self.by_limit.items()}
        return {name: held for name, held in found.items() if held}

    @property
    def ok(self) -> bool:
        """Whether no limit is exceeded, which is also so if none is assessed."""
        return not self.failing

    @property
    def is_assessed(self) -> bool:
        return any(self.by_limit.values())

    @property
    def is_lawful(self) -> bool:
        return all(limit.is_lawful for limit in self.limits.values())
