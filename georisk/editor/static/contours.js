// The contours with their legend, and the ground where an item may go.
import { boundsOf, element, layerOf } from "./shapes.js";

export class Contours {
  constructor(map) {
    Object.assign(this, { map, shapes: [], legend: element("div") });
    this.renderer = L.svg({ pane: map.createPane("contours") });
    this.allowedRenderer = L.svg({ pane: map.createPane("allowed") });
    [this.group, this.allowed] = [L.layerGroup().addTo(map), L.layerGroup().addTo(map)];
    this.legend.className = "legend";
    Object.assign(L.control({ position: "bottomright" }), { onAdd: () => this.legend }).addTo(map);
  }

  // While new ones are on their way, the old ones are grey and faint, and have no legend.
  show(contours, isWorking, title) {
    this.map.getPane("contours").classList.toggle("stale", isWorking);
    this.legend.replaceChildren();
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
