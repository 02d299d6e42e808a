"""A fire's spread from item to item, outward in waves.

An item that a wave reaches faintly may be lit more surely by a longer way, and then takes that chance.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from georisk import jit
from georisk.consequences.shape import Array
from georisk.scenarios.escalation.exposure import Indices, Records
from georisk.scenarios.escalation.reach import Reach

LINK = np.dtype([("item", "u4"), ("spot", "u4"), ("by_any", "f8"), ("by_blast", "f8"), ("lights", "f8")])
"""The chance that a secondary fire reaches a spot at all, that it does by blast, and that it lights it."""

_STATE = np.dtype(
    [
        *((name, "f8") for name in ("chance", "unreached", "unshaken", "likeliest")),
        ("spot", "i4"),
        ("raises", "i4"),
    ]
)
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Network:
    item_of: Indices
    """By spot."""
    deluge: Array
    """By item."""
    links: Records
    spans: Indices
    """By weather and spot, where its fire's links begin and end."""

    def add_chances(
        self,
        reach: Reach,
        rows: Indices,
        weathers: Indices,
        spared: int,
        shares: Array,
        sums: Indices,
        lit: Array,
    ) -> None:
        """For pairs of a row and a weather: adds a share of each spot's chance to a row of `lit`."""
        self._follow(reach, rows, weathers, spared, shares, sums, lit, np.zeros(0, bool))

    def likeliest(
        self, reach: Reach, rows: Indices, weathers: Indices, spared: int, among: NDArray[np.bool_]
    ) -> Array:
        """For such pairs: the highest chance of burning among some spots."""
        found = np.zeros(len(rows))
        self._follow(reach, rows, weathers, spared, found, rows, np.zeros((0, 0)), among)
        return found

    def _follow(
        self,
        reach: Reach,
        rows: Indices,
        weathers: Indices,
        spared: int,
        shares: Array,
        sums: Indices,
        lit: Array,
        among: NDArray[np.bool_],
    ) -> None:
        jobs = np.column_stack([reach.ends[rows], reach.ends[rows + 1], weathers, sums])
        scratch = np.zeros(len(self.deluge), _STATE), np.empty(len(self.deluge), np.int64)
        own = self.item_of, self.deluge, self.links, self.spans
        _spread(jobs, reach.codes, spared, *own, *scratch, shares, lit, among)


@jit.loop
def _spread(
    jobs: Indices,
    codes: NDArray[np.int32],
    spared: int,
    item_of: Indices,
    deluge: Array,
    links: Records,
    all_spans: Indices,
    states: Records,
    wave: Indices,
    shares: Array,
    lit: Array,
    among: NDArray[np.bool_],
) -> None:
    """With `among` it fills in `shares`; else it adds to `lit`. It touches items from `low` to `high`."""
    for item in range(len(states)):
        states[item]["unreached"] = states[item]["unshaken"] = 1.0
    for job in range(len(jobs)):
        spans, low, high, is_certain = all_spans[jobs[job, 2]], len(states), -1, False
        for place in range(jobs[job, 0], jobs[job, 1]):
            item = item_of[codes[place] >> 1]
            state, low, high = states[item], min(low, item), max(high, item)
            state["unreached"], state["unshaken"], state["likeliest"] = 0.0, 1.0 - (codes[place] & 1), 1.0
            state["spot"] = codes[place] >> 1
        size, first, last, raised = 1, low, high, False
        while size:
            size = 0
            for item in range(first, last + 1):
                state = states[item]
                if state["chance"] == 0 and state["unreached"] < 1 and item != spared:
                    by_heat_alone = state["unshaken"] - state["unreached"]
                    state["chance"] = 1 - state["unshaken"] + (1 - deluge[item]) * by_heat_alone
                    if state["chance"] > 0:
                        wave[size] = item
                        size += 1
                        is_certain |= len(among) > 0 and state["chance"] == 1 and among[state["spot"]]
            if is_certain:
                break
            first, last = len(states), -1
            for index in range(size):
                source = states[wave[index]]
                chance, start, end = source["chance"], spans[source["spot"], 0], spans[source["spot"], 1]
                if end > start:
                    first, last = min(first, links[start]["item"]), max(last, links[end - 1]["item"])
                raises = False
                for link in links[start:end]:
                    state = states[link["item"]]
                    if state["chance"] == 0:
                        state["unreached"] *= 1 - chance * link["by_any"]
                        state["unshaken"] *= 1 - chance * link["by_blast"]
                        if chance * link["by_any"] > state["likeliest"]:
                            state["likeliest"], state["spot"] = chance * link["by_any"], link["spot"]
                    else:
                        raises |= chance * link["lights"] > state["chance"] * (1 + _ROUNDING)
                source["raises"] = raises
                raised |= raises
            low, high = min(low, first), max(high, last)

        while raised and not is_certain:
            raised, item = False, low
            while item <= high:
                source = states[item]
                item += 1
                if not source["raises"]:
                    continue
                chance, source["raises"] = source["chance"], False
                for link in links[spans[source["spot"], 0] : spans[source["spot"], 1]]:
                    state = states[link["item"]]
                    if chance * link["lights"] > state["chance"] * (1 + _ROUNDING) and link["item"] != spared:
                        state["chance"], state["spot"] = chance * link["lights"], link["spot"]
                        state["raises"] = raised = True
                        low, high = min(low, link["item"]), max(high, link["item"])

        for item in range(low, high + 1):
            state = states[item]
            if not len(among):
                lit[jobs[job, 3], state["spot"]] += shares[job] * state["chance"]
            elif among[state["spot"]]:
                shares[job] = max(shares[job], state["chance"])
            state["chance"] = state["likeliest"] = 0.0
            state["unreached"] = state["unshaken"] = 1.0
            state["raises"] = False
