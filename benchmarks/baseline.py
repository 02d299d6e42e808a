"""Plain NumPy: each scenario's formulas on each cell. It is timed on a sample, and checks the raster there.

It shares the formulas with the product, and none of its tables, merging, polynomials or kernels.
"""

import json
import sys
import time

import numpy as np
import rasterio
import shapely

import georisk

CELLS = 6000
LEAST_RISK = 1e-10


def distance_m(shape, x, y):
    corners = shapely.get_coordinates(shape.core)
    nearest, is_inside = np.hypot(x - corners[0, 0], y - corners[0, 1]), np.zeros(len(x), bool)
    for (x0, y0), (run, rise) in zip(corners[:-1], np.diff(corners, axis=0), strict=True):
        dx, dy = x - x0, y - y0
        along = np.clip((dx * run + dy * rise) / (run**2 + rise**2), 0, 1)
        nearest = np.minimum(nearest, np.sqrt((dx - along * run) ** 2 + (dy - along * rise) ** 2))
        if rise:
            is_inside ^= ((dy < 0) != (dy < rise)) & (dx < run / rise * dy)
    return np.where(is_inside, 0.0, np.maximum(nearest - shape.margin_m, 0.0))


def risk(scenarios, x, y):
    """For a site with no pipes, no sectors and no holes in its pools."""
    total = np.zeros(len(x))
    for scenario in scenarios:
        for share, harm in scenario.effect.harms:
            lethality = harm.profile.lethality(distance_m(harm.shape, x, y))
            if harm.certain_on:
                lethality = np.where(distance_m(harm.certain_on, x, y) == 0, 1.0, lethality)
            total += scenario.frequency_per_year * share * lethality
    return total


def compare(site, raster_path):
    scenarios = georisk.assess(georisk.load_site(site))._findings.scenarios
    with rasterio.open(raster_path) as raster:
        values = raster.read(1)
        rows, columns = np.divmod(np.random.default_rng(0).choice(values.size, CELLS, False), raster.width)
        x, y = map(np.array, raster.xy(rows, columns))
    start = time.process_time()
    expected = risk(scenarios, x, y)
    seconds = time.process_time() - start
    counts = expected > LEAST_RISK
    return {
        "scenarios": len(scenarios),
        "cells": values.size,
        "rate": len(scenarios) * CELLS / seconds,
        "compared": int(counts.sum()),
        "worst": float(np.abs(values[rows, columns][counts] / expected[counts] - 1).max()),
    }


if __name__ == "__main__":
    print(json.dumps(compare(*sys.argv[1:])))
