// Text always goes in as text, never as markup.
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

const ScaleBar = L.Control.Scale.extend({
  _updateScale(bar, text, ratio) {
    L.Control.Scale.prototype._updateScale.call(this, bar, text.replace(/[a-z]+$/, unit => units[unit]), ratio);
  },
});
new ScaleBar({ imperial: false }).addTo(map);
map.attributionControl.setPrefix("Leaflet");
// Leaflet rounds vertices to whole pixels, which makes a smooth contour ragged.
map.latLngToLayerPoint = function (place) { return this.project(place).subtract(this.getPixelOrigin()); };
map.fitBounds(views.all, { animate: false });
for (const button of document.querySelectorAll("[data-view]")) {
  button.onclick = () => map.fitBounds(views[button.dataset.view]);
}

// A layer that is switched back on would cover those that belong above it.
const stack = [];
map.eachLayer(layer => layer instanceof L.GeoJSON && stack.push(layer));
map.on("overlayadd", added => {
  const isOurs = layer => layer === added.layer || (added.layer.hasLayer && added.layer.hasLayer(layer));
  if (stack.some(isOurs)) stack.forEach(layer => map.hasLayer(layer) && layer.bringToFront());
});

const labels = L.layerGroup().addTo(map);
function placeLabels() {
  labels.clearLayers();
  const size = map.getSize(), taken = [];
  for (const line of labelled.filter(each => map.hasLayer(each.layer)).reverse()) {
    const own = [], box = line.layer.getBounds();
    // A label would hide a line smaller than itself.
    if (map.project(box.getNorthWest()).distanceTo(map.project(box.getSouthEast())) < 70) continue;
    for (const place of line.layer.getLayers().flatMap(shape => shape.getLatLngs().flat(2))) {
      const at = map.latLngToContainerPoint(place);
      const isInView = at.x > 70 && at.y > 20 && at.x < size.x - 40 && at.y < size.y - 30;
      const isFree = taken.every(other => Math.abs(other.x - at.x) > 80 || Math.abs(other.y - at.y) > 22);
      if (!isInView || !isFree || own.some(other => other.distanceTo(at) < 450)) continue;
      const text = element("span", line.text);
      text.style.borderColor = line.colour;
      const icon = L.divIcon({ html: text, className: "line-label", iconSize: [0, 0] });
      L.marker(place, { icon, interactive: false, keyboard: false }).addTo(labels);
      own.push(at);
      taken.push(at);
    }
  }
}
map.on("moveend overlayadd overlayremove", placeLabels);
placeLabels();
