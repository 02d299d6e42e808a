// The contours with their legend, and the ground where an item may go.
import { boundsOf, element, latLngsOf, layerOf } from "./shapes.js";

const LABELS_APART_PX = 45;

export class Contours {
  constructor(map) {
    Object.assign(this, { map, shapes: [], legend: element("div") });
    this.renderer = L.svg({ pane: map.createPane("contours") });
    this.allowedRenderer = L.svg({ pane: map.createPane("allowed") });
    [this.group, this.allowed] = [L.layerGroup().addTo(map), L.layerGroup().addTo(map)];
    this.labels = L.layerGroup().addTo(map);
    map.on("moveend", () => this.label());
    this.legend.className = "legend";
    Object.assign(L.control({ position: "bottomright" }), { onAdd: () => this.legend }).addTo(map);
  }

  // While new ones are on their way, the old ones are grey and faint, and have no legend.
  show(contours, isWorking, title) {
    this.map.getPane("contours").classList.toggle("stale", isWorking);
    this.legend.replaceChildren();
    this.labels.clearLayers();
    this.isCurrent = !isWorking;
    if (isWorking) return;
    this.group.clearLayers();
    this.shapes = contours ?? [];
    for (const shape of this.shapes) {
      const look = { color: shape.colour, weight: 2, fillOpacity: 0.055, interactive: false, className: "contour" };
      layerOf(shape, { ...look, renderer: this.renderer }).addTo(this.group);
      const key = element("i");
      key.style.background = shape.colour;
      this.legend.prepend(element("div", key, shape.name));
    }
    if (this.shapes.length) this.legend.prepend(element("b", title));
    this.label();
  }

  // Each at the corner that is farthest up and to the right in the view, unless another label is there.
  label() {
    const { map } = this, view = map.getBounds().pad(-0.06), taken = [];
    this.labels.clearLayers();
    for (const shape of this.isCurrent ? this.shapes : []) {
      const points = latLngsOf(shape).flat(2).filter(each => view.contains(each)).map(each => map.latLngToContainerPoint(each));
      const free = points.filter(point => taken.every(other => other.distanceTo(point) > LABELS_APART_PX));
      if (!free.length || L.bounds(points).getSize().distanceTo([0, 0]) < 3 * LABELS_APART_PX) continue;
      taken.push(free.reduce((best, each) => each.x - 2 * each.y > best.x - 2 * best.y ? each : best));
      const html = element("span", shape.name);
      html.style.borderColor = shape.colour;
      const icon = L.divIcon({ html, className: "level", iconSize: [0, 0] });
      L.marker(map.containerPointToLatLng(taken.at(-1)), { icon, interactive: false, keyboard: false }).addTo(this.labels);
    }
  }

  showAllowed(shape, way) {
    this.allowed.clearLayers();
    const look = { renderer: this.allowedRenderer, color: "#1b7f3b", weight: 2, interactive: false };
    if (shape) layerOf(shape, { ...look, fillColor: "#40c057", fillOpacity: 0.35, className: "allowed" }).addTo(this.allowed);
    if (!way) return;
    const line = layerOf(way, { ...look, dashArray: "5 5" }).addTo(this.allowed);
    L.circleMarker(line.getLatLngs().flat().at(-1), { ...look, radius: 5, fillOpacity: 1 }).addTo(this.allowed);
    if (!this.map.getBounds().contains(line.getBounds())) this.map.fitBounds(line.getBounds().pad(0.4));
  }

  bounds() {
    return this.shapes.reduce((all, shape) => all.extend(boundsOf(shape)), L.latLngBounds([]));
  }
}
