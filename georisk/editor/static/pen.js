// Draws a point, a pair of points, a line or an outline, click by click.
import { element, placeOf } from "./shapes.js";

const NEAR_PX = 9;
const LOOK = { color: "#e8590c", weight: 2, interactive: false };
const MOST = { point: 1, pair: 2 };
const LEAST = { point: 1, pair: 2, line: 2, polygon: 2, either: 1 };

export class Pen {
  constructor(map, kind, within, turnDeg, words, onDrawn) {
    Object.assign(this, { map, kind, within, turnDeg, words, onDrawn, corners: [], group: L.layerGroup().addTo(map) });
    this.events = { click: event => this.click(event), mousemove: ({ latlng }) => this.show(latlng) };
    map.on(this.events).getContainer().classList.add("drawing");
  }

  stop() {
    this.map.off(this.events).getContainer().classList.remove("drawing");
    if (!this.isDone || this.kind !== "pair") this.group.remove();
  }

  click({ latlng, containerPoint }) {
    if (this.isDone || (this.within && !this.within.contains(latlng))) return;
    const isOn = corner => corner && this.map.latLngToContainerPoint(corner).distanceTo(containerPoint) < NEAR_PX;
    const closes = this.kind !== "line" && this.corners.length > 2 && isOn(this.corners[0]);
    if (closes || isOn(this.corners.at(-1))) return this.finish();
    this.corners.push(latlng);
    this.show();
    if (this.corners.length === MOST[this.kind]) this.finish();
  }

  back() {
    this.corners.pop();
    this.show();
  }

  finish() {
    if (this.isDone || this.corners.length < LEAST[this.kind]) return;
    this.isDone = true;
    this.onDrawn(this.corners.map(placeOf));
  }

  // Its sides follow the site's own axes, which a tied plan has at an angle to the map's.
  rectangle(path) {
    const [first, last] = path.map(each => this.map.project(each)), turn = this.turnDeg * Math.PI / 180;
    const [axis, across] = [L.point(Math.sin(turn), Math.cos(turn)), last.subtract(first)];
    const side = axis.multiplyBy(across.x * axis.x + across.y * axis.y);
    return [first, first.add(side), last, last.subtract(side)].map(each => this.map.unproject(each));
  }

  show(pointer) {
    if (this.isDone) return;
    const { corners, group, words } = this, path = pointer ? [...corners, pointer] : corners;
    group.clearLayers();
    const isOutline = ["polygon", "either"].includes(this.kind);
    (isOutline ? L.polygon : L.polyline)(path, { ...LOOK, fillOpacity: 0.1 }).addTo(group);
    if (isOutline && path.length === 2) L.polygon(this.rectangle(path), { ...LOOK, weight: 1, dashArray: "3 4", fill: false }).addTo(group);
    for (const corner of corners) L.circleMarker(corner, { ...LOOK, radius: 4, fillColor: "#fff", fillOpacity: 1 }).addTo(group);
    if (words && pointer && corners.length) {
      const metres = this.map.distance(corners.at(-1), pointer).toLocaleString(words.language, { maximumSignificantDigits: 3 });
      L.tooltip(pointer, { permanent: true, direction: "right", offset: [12, 0] })
        .setContent(element("span", `${metres} ${words.metres}`)).addTo(group);
    }
  }
}
