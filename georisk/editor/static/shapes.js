// A shape has parts, a part has rings, and a ring has corners with x first.

// Text goes in as text, never as markup.
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export const placeOf = ({ lat, lng }) => [lng, lat];

export const latLngsOf = ({ parts }) => parts.map(part => part.map(ring => ring.map(([x, y]) => L.latLng(y, x))));

export function layerOf(shape, options) {
  const parts = latLngsOf(shape), all = { smoothFactor: 0.3, ...options };
  if (shape.dimensions === 2) return L.polygon(parts, all);
  if (shape.dimensions === 1) return L.polyline(parts.flat(), { ...all, fill: false });
  return L.circleMarker(parts[0][0][0], { radius: 6, ...all, fill: true, dashArray: null });
}

export function boundsOf(shape) {
  return L.latLngBounds(latLngsOf(shape.shell ?? shape).flat(2));
}
