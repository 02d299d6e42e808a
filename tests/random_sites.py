"""Seeded random sites, and their risk by the formulas themselves."""

import numpy as np
import shapely

from sample_sites import bund, flash, jet, rose, stated, tank

WINDY = rose(0.1, (0, 4, 0.2), (45, 9, 0.2), (100, 6, 0.2), (250, 14, 0.3))


def star(rng, x, y, radius_m):
    angles = (np.arange(9) + 0.8 * rng.random(9)) * 2 * np.pi / 9
    radii = radius_m * rng.uniform(0.5, 1, 9)
    return shapely.Polygon(np.c_[x + radii * np.cos(angles), y + radii * np.sin(angles)])


def random_scenarios(rng):
    def place():
        return rng.uniform(-150, 150, 2).tolist()

    def frequency():
        return 10 ** rng.uniform(-7, -3)

    holed = star(rng, 0, 0, 80).difference(star(rng, 0, 0, 20))
    return [
        stated("pool_fire", holed, frequency(), "holed"),
        stated("pool_fire", star(rng, *place(), 3), frequency(), "small", substance="diesel-summer"),
        stated("flash_fire", holed, frequency(), "flash", mass_kg=rng.uniform(1, 500)),
        stated("explosion", star(rng, *place(), 60), frequency(), "slow", mass_kg=rng.uniform(50, 5000)),
        stated(
            "explosion",
            shapely.Point(place()),
            frequency(),
            "fast",
            substance="hydrogen",
            mass_kg=rng.uniform(1, 100),
            congestion=1,
        ),
    ]


def random_plant(rng):
    tanks = [
        tank(f"T{i}", 16 * i - 8, 0, contents_m3=rng.uniform(20, 700), deluge=rng.random()) for i in (0, 1)
    ]
    return {
        "bund": [bund(star(rng, 0, 0, 50), overtopping=rng.random())],
        "equipment": [*tanks, tank("open", 150, 40, contents_m3=rng.uniform(5, 100))],
        "scenario": random_scenarios(rng),
    }


def random_points(rng, count):
    angles, radii = rng.uniform(0, 2 * np.pi, count), np.exp(rng.uniform(np.log(3), np.log(3000), count))
    return radii * np.cos(angles), radii * np.sin(angles)


def by_formulas(result, x, y):
    return sum(
        scenario.frequency_per_year * share * harm.lethality(x, y)
        for scenario in result._findings.scenarios
        for share, harm in scenario.effect.harms
    )


def crowded(seed):
    """Blasts with their pools, the jumps of detonations and flash fires, aimed jets and tilted flames."""
    rng = np.random.default_rng(seed)
    found = []
    for number in range(6):
        (a, b, c, d, e), chances = rng.uniform(-400, 400, (5, 2)), (10 ** rng.uniform(-7, -3, 5)).tolist()
        fast = {"substance": "hydrogen", "mass_kg": rng.uniform(1, 300), "congestion": 1}
        found += [
            stated(
                "explosion", star(rng, *a, 40), chances[0], f"slow{number}", mass_kg=10 ** rng.uniform(2, 5)
            ),
            stated("explosion", shapely.Point(b), chances[1], f"fast{number}", **fast),
            flash(shapely.Point(c), rng.uniform(20, 600), chances[2], f"flash{number}"),
            jet(rng.uniform(20, 200), *d, chances[3], f"jet{number}", jet_towards=rng.uniform(0, 360)),
            stated("pool_fire", star(rng, *e, rng.uniform(5, 60)), chances[4], f"pool{number}"),
        ]
    return {"method": "mchs-533", "climate": WINDY, "scenario": found}
