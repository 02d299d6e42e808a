"""Ties a local plan to the earth. The plan becomes a map projection of its own, true to scale."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from pydantic import Field
from pyproj import CRS, Proj, Transformer

from georisk.errors import GeoriskError, Origin
from georisk.messages import Key, Message, joined, reason
from georisk.readers.gis.systems import check_place
from georisk.readers.inbox import Inbox
from georisk.site.base import Coordinates, Known, Model, Text
from georisk.site.frame import WGS84, Array, DatumShift, parse_crs

# Any azimuth would do; this one is far from the projection's special cases.
_AZIMUTH_DEG = 45
_SCALE_SLACK = 0.02
_NOTICED_M = 2.0
_WORST_SHARE = 0.05
_SHORTEST_BASE_M = 10


class ControlPoint(Model):
    """One place, on the plan and on the earth."""

    plan: Coordinates = Field(description="Its x and y on the plan")
    map: Coordinates = Field(description="Its easting and northing, or longitude and latitude")


class Tie(Model):
    """Ties a `local` plan to the earth, so that it can take and give layers in any system.

    The plan is moved and turned, but never stretched.
    """

    crs: Text = Field(description='The system of the points\' `map`, such as "EPSG:4326"')
    points: tuple[ControlPoint, ...] = Field(
        min_length=1,
        description="Three or more, far apart; two, which cannot show a mirrored plan; or one, "
        "with north_deg",
    )

    def faults(self, known: Known) -> Iterator[Message]:
        try:
            if known("crs") and parse_crs(self.crs) is None:
                yield Message('{key} is "local", but must be a system on the earth.', key=Key("crs"))
        except GeoriskError as error:
            yield reason(error)


@dataclass(frozen=True)
class TieFit:
    """The turn, scale and shift that take some points nearest to others. Points are complex numbers."""

    turn: complex
    shift: complex
    misses: Array

    @classmethod
    def of(cls, source: Array, target: Array) -> "TieFit":
        start, end = source @ [1, 1j], target @ [1, 1j]
        turn = np.vdot(start - start.mean(), end - end.mean()) / np.sum(np.abs(start - start.mean()) ** 2)
        shift = end.mean() - turn * start.mean()
        return cls(complex(turn), complex(shift), np.abs(turn * start + shift - end))

    def check(self, source: Array, target: Array, origin: Origin, inbox: Inbox) -> None:
        """`target` is in metres."""
        worst_m, size_m = float(self.misses.max()), float(np.hypot(*np.ptp(target, axis=0)))
        text = Message(
            "point {number} is {miss:.1f} m from where the others put it.",
            number=np.argmax(self.misses) + 1,
            miss=worst_m,
        )
        if worst_m > _NOTICED_M and TieFit.of(source[:, ::-1], target).misses.max() < worst_m / 3:
            raise GeoriskError(
                Message("its points fit only a mirror image. Give each with x, or east, first.")
            )
        if worst_m > _WORST_SHARE * size_m:
            raise GeoriskError(joined([text, Message("Check its numbers.")]))
        if worst_m > _NOTICED_M:
            inbox.warnings.append(origin.says(text))


def tied_system(tie: Tie, north_deg: float | None, origin: Origin, inbox: Inbox) -> CRS:
    crs = parse_crs(tie.crs)
    assert crs is not None
    plan, places = (np.array([getattr(point, key) for point in tie.points]) for key in ("plan", "map"))
    doubts = [
        check_place(crs, x, y, Message("point {number}", number=number))
        for number, (x, y) in enumerate(places, start=1)
    ]
    inbox.warnings += map(origin.says, filter(None, doubts))
    shift = DatumShift.best(
        crs, CRS(WGS84), *Transformer.from_crs(crs, WGS84, always_xy=True).transform(*places[0])
    )
    inbox.note_shift(origin, crs, shift)
    lon, lat = shift.transformer.transform(*places.T)

    def projection(turn_deg: float, x: float, y: float) -> str:
        return (
            f"+proj=omerc +lat_0={lat[0]:.10f} +lonc={lon[0]:.10f} +alpha={_AZIMUTH_DEG} "
            f"+gamma={(_AZIMUTH_DEG + turn_deg) % 360:.8f} +k=1 +x_0={x:.4f} +y_0={y:.4f} "
            "+datum=WGS84 +units=m"
        )

    if len(plan) == 1:
        if north_deg is None:
            raise GeoriskError(
                Message(
                    "one point cannot show how the plan is turned. Add a point, or give {key}.",
                    key=Key("north_deg", typed=True),
                )
            )
        return CRS(projection(north_deg, *plan[0]))
    if north_deg is not None:
        raise GeoriskError(
            Message("its points show where north is, so {key} must be left out.", key=Key("north_deg"))
        )
    ground = np.column_stack(Proj(projection(0, 0, 0))(lon, lat))
    if (
        not np.isfinite(ground).all()
        or min(np.ptp(each, axis=0).max() for each in (plan, ground)) < _SHORTEST_BASE_M
    ):
        raise GeoriskError(
            Message(
                "its points are under {least} m apart, or are not on one site. Check them.",
                least=_SHORTEST_BASE_M,
            )
        )
    fit = TieFit.of(ground, plan)
    fit.check(ground, plan, origin, inbox)
    if abs(abs(fit.turn) - 1) > _SCALE_SLACK:
        raise GeoriskError(
            Message(
                "a metre on the earth is {scale:.4g} on the plan. The plan must be in metres, and "
                "each point must have longitude or easting first.",
                scale=abs(fit.turn),
            )
        )
    if np.linalg.svd(plan - plan.mean(axis=0), compute_uv=False)[-1] < _NOTICED_M:
        inbox.warnings.append(
            origin.says(Message("points in one line cannot show a mirrored plan. Add one beside it."))
        )
    turn = fit.turn / abs(fit.turn)
    start = (plan @ [1, 1j]).mean() - turn * (ground @ [1, 1j]).mean()
    turn_deg = -math.degrees(cmath.phase(turn))
    inbox.note(
        origin,
        Message(
            "{count} points agree within {miss:.2f} m and {scale:.2%} of scale",
            count=len(plan),
            miss=fit.misses.max(),
            scale=abs(abs(fit.turn) - 1),
        ),
        Message("north is {angle:.2f}° clockwise from the plan's y", angle=turn_deg % 360),
    )
    return CRS(projection(turn_deg, start.real, start.imag))
