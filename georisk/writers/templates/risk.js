// Adds up the risk at a point from the tables of georisk/writers/web/portable.py. It holds geometry, and no physics.

function unpacked(parts, perMetre) {
  return parts.map(steps => {
    const points = [];
    for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) {
      points.push([(x += steps[i]) / perMetre, (y += steps[i + 1]) / perMetre]);
    }
    return points;
  });
}

// The risk of each scenario at (x, y) on the ground.
function risksAt(tables, x, y) {
  const SAMPLES = 1500;
  tables.shapes ??= tables.geometries.map(parts => unpacked(parts, tables.perMetre));

  // Linear between knots, and `outside` beyond the last.
  function read(index, at, outside) {
    const [knots, values] = tables.tables[index];
    let low = 0, high = knots.length - 1;
    if (!(at <= knots[high])) return outside;
    if (at <= knots[0]) return values[0];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (knots[middle] < at) low = middle; else high = middle;
    }
    return values[low] + (values[high] - values[low]) * (at - knots[low]) / (knots[high] - knots[low]);
  }
  const readLog = (index, at) => Math.exp(read(index, at, -Infinity));

  // To a point or a polygon's outline; negative inside.
  function signedDistance(index, x, y) {
    const rings = tables.shapes[index];
    if (rings[0].length === 1) return Math.hypot(x - rings[0][0][0], y - rings[0][0][1]);
    let least = Infinity, isInside = false;
    for (const ring of rings) {
      for (let i = 1; i < ring.length; i++) {
        const [x0, y0] = ring[i - 1], [x1, y1] = ring[i], run = x1 - x0, rise = y1 - y0;
        const along = Math.min(Math.max(((x - x0) * run + (y - y0) * rise) / (run * run + rise * rise) || 0, 0), 1);
        least = Math.min(least, Math.hypot(x - x0 - along * run, y - y0 - along * rise));
        if ((y0 > y) !== (y1 > y) && x - x0 < run / rise * (y - y0)) isInside = !isInside;
      }
    }
    return isInside ? -least : least;
  }
  const gap = ([index, margin], x, y) => Math.max(signedDistance(index, x, y) - margin, 0);

  function covers(firstDeg, widthDeg, east, north) {
    if (firstDeg === null) return widthDeg / 360;
    return (Math.atan2(east, north) * 180 / Math.PI - firstDeg + 720) % 360 < widthDeg ? 1 : 0;
  }

  function inPlace(harm, x, y) {
    if (harm.certain && !gap(harm.certain, x, y)) return 1;
    const distance = gap(harm.shape, x, y);
    if (distance > harm.radius) return 0;
    let lethality = 0, beside = 1;
    for (const [share, firstDeg, widthDeg, table] of tables.sectors[harm.sectors] ?? []) {
      const chance = share * covers(firstDeg, widthDeg, x - harm.apex[0], y - harm.apex[1]);
      if (chance) lethality += chance * readLog(table, distance);
      beside -= chance;
    }
    return harm.table === undefined ? lethality : lethality + Math.max(beside, 0) * readLog(harm.table, distance);
  }

  // The mean over the leaks. Samples crowd towards the nearest one.
  function alongRoute(harm) {
    let sum = 0, whole = 0;
    for (const line of tables.shapes[harm.route]) {
      for (let i = 1; i < line.length; i++) {
        const [x0, y0] = line[i - 1], length = Math.hypot(line[i][0] - x0, line[i][1] - y0);
        if (!length) continue;
        whole += length;
        const ux = (line[i][0] - x0) / length, uy = (line[i][1] - y0) / length;
        const foot = (x - x0) * ux + (y - y0) * uy, across = (x - x0) * uy - (y - y0) * ux;
        const half = Math.sqrt(harm.radius ** 2 - across ** 2), scale = Math.abs(across) + harm.radius / 100;
        const first = Math.asinh(Math.max(-foot, -half) / scale), last = Math.asinh(Math.min(length - foot, half) / scale);
        if (!(last > first)) continue;
        const count = Math.ceil(SAMPLES * Math.min(last - first, 1)) + 50, step = (last - first) / count;
        for (let u = first + step / 2; u < last; u += step) {
          const leak = foot + scale * Math.sinh(u);
          sum += inPlace(harm, x - x0 - leak * ux, y - y0 - leak * uy) * scale * Math.cosh(u) * step;
        }
      }
    }
    return sum / whole;
  }

  // Down a quadtree to a square that has the logarithms at its corners.
  function ofSamples({ west, south, side, squares }) {
    let u = (x - west) / side, v = (y - south) / side, square = squares[0];
    if (!(u >= 0 && u < 1 && v >= 0 && v < 1)) return 0;
    while (typeof square === "number") {
      if (!square) return 0;
      square = squares[square + (u >= 0.5) + 2 * (v >= 0.5)];
      u = 2 * u % 1;
      v = 2 * v % 1;
    }
    const [a, b = a, c = a, d = a] = square;
    return Math.exp((1 - v) * (a + u * (b - a)) + v * (c + u * (d - c)));
  }

  function ofRow(row) {
    if (!gap(row.pool, x, y)) return 1;
    let flux = 0;
    for (const [[flameX, flameY]] of tables.shapes[row.flames]) {
      const east = x - flameX, north = y - flameY;
      const isTilted = row.tilted && covers(row.tilted[0], row.tilted[1], east, north);
      flux += readLog(isTilted ? row.tilted[2] : row.upright, Math.max(Math.hypot(east, north) - row.radius, 0));
    }
    const [byFlux, byEscape, death] = row.burn, escape = Math.max(-signedDistance(row.unsafe, x, y), 0);
    const probit = read(byFlux, Math.log(flux), Infinity) + read(byEscape, escape, Infinity);
    return probit > 0 ? Math.exp(read(death, probit, 0)) : 0;
  }

  const byFootprint = tables.footprints.map(each => each.squares ? ofSamples(each) : ofRow(each));
  const lethalities = tables.harms.map(harm => {
    if (harm.footprints) return harm.footprints.reduce((sum, [share, index]) => sum + share * byFootprint[index], 0);
    return harm.route === undefined ? inPlace(harm, x, y) : alongRoute(harm);
  });
  return tables.scenarios.map(([frequency, effect]) =>
    frequency * tables.effects[effect].reduce((sum, [share, harm]) => sum + share * lethalities[harm], 0));
}
