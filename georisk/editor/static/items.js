// The site's items: those of the site file can be dragged and reshaped, and those of layers only chosen.
import { boundsOf, element, latLngsOf, layerOf, placeOf } from "./shapes.js";

const DRAG_PX = 4;
const SHORTEST_SPLIT_PX = 40;
const MOST_HANDLES = 300;
const MOST_NAMES = 60;
const CHOSEN = { color: "#e8590c", weight: 3, dashArray: null };
const FAR_AWAY = ["residential", "boundary"];

const keyOf = address => JSON.stringify(address);

export class Items {
  constructor(map, canvas, looks, words, onClick, isDrawing) {
    Object.assign(this, { map, canvas, looks, words, onClick, isDrawing, own: new Map(), theirs: new Map(), homes: new Map() });
    this.renderer = L.svg({ pane: map.createPane("own") });
    [this.ownGroup, this.theirGroup, this.handles] = [L.layerGroup(), L.featureGroup(), L.layerGroup()].map(each => each.addTo(map));
    map.on("zoomend", () => this.showHandles());
    this.theirGroup.on("click", event => this.clicked(event, event.propagatedFrom.address));
    this.theirGroup.bindTooltip(layer => element("span", `${layer.name} · ${words().elsewhere}`), { sticky: true });
  }

  clicked(event, address) {
    if (this.isDrawing()) return;
    L.DomEvent.stopPropagation(event);
    this.onClick(event.latlng, address);
  }

  // A bund lies above the canvas, and would take each click on a layer's tank that stands in it.
  smallerAt({ layerPoint }, own) {
    const size = shape => { const box = boundsOf(shape); return (box.getEast() - box.getWest()) * (box.getNorth() - box.getSouth()); };
    const isHit = ({ shape, layers }) => layers[0]._containsPoint(layerPoint) && size(shape) < size(own);
    return own.dimensions === 2 ? [...this.theirs.values()].findLast(isHit)?.address : undefined;
  }

  showLayers(shapes) {
    this.theirGroup.clearLayers();
    this.theirs = new Map(shapes.map(shape => {
      const address = ["layer", shape.row], layer = layerOf(shape.shell ?? shape, { renderer: this.canvas, radius: 4 });
      const item = { shape, address, layers: [Object.assign(layer, { address, name: shape.name })] };
      this.paint(item);
      this.theirGroup.addLayer(layer);
      return [keyOf(address), item];
    }));
  }

  show(shapes) {
    // A press on the map ends typing in a form, whose change must not end that press.
    if (this.stopFollowing && shapes.length === this.own.size) return void (this.waiting = shapes);
    this.cancel();
    this.waiting = null;
    this.ownGroup.clearLayers();
    this.own = new Map(shapes.map(shape => [keyOf(shape.address), this.add(shape, shapes.length <= MOST_NAMES)]));
    this.showHandles();
  }

  add(shape, isNamed) {
    const { renderer } = this, { address } = shape;
    const layers = [shape.shell, shape].filter(Boolean).map(each => layerOf(each, { renderer, radius: shape.shell ? 3 : 6 }));
    // A thin line is hard to hit, so a broad, clear one lies over it.
    const grip = shape.dimensions && !this.looks[shape.look].fill && layerOf(shape, { renderer, weight: 12, opacity: 0, fill: false });
    const item = { shape, address, layers, all: [...layers, ...(grip ? [grip] : [])] };
    for (const layer of item.all) {
      layer.on({ click: event => this.clicked(event, this.smallerAt(event, shape) ?? address), mousedown: event => this.dragItem(event, item) }).addTo(this.ownGroup);
    }
    const name = element("span", shape.name), isShown = isNamed && ["equipment", "residential", "building"].includes(address[0]);
    const direction = shape.dimensions === 2 ? "center" : "top";
    if (isShown && shape.dimensions !== 1) layers.at(-1).bindTooltip(name, { permanent: true, direction, className: "name" });
    else item.all.at(-1).bindTooltip(name, { sticky: true });
    this.paint(item);
    return item;
  }

  paint({ shape, address, layers }) {
    const verdict = shape.look === "residential" ? this.homes.get(shape.name.trim()) : undefined;
    const look = this.looks[verdict === undefined ? shape.look : verdict ? "passing" : "failing"];
    const filled = shape.dimensions ? {} : { fill: true, fillColor: look.fillColor ?? look.color, dashArray: null };
    for (const layer of layers) layer.setStyle({ ...look, ...filled, ...(keyOf(address) === this.selected ? CHOSEN : {}) });
  }

  showHomes(verdicts) {
    this.homes = verdicts;
    for (const item of this.every()) if (item.shape.look === "residential") this.paint(item);
  }

  every() {
    return [...this.own.values(), ...this.theirs.values()];
  }

  find(key) {
    return this.own.get(key) ?? this.theirs.get(key);
  }

  select(address) {
    const before = this.selected;
    this.selected = keyOf(address);
    for (const item of [before, this.selected].map(key => this.find(key))) if (item) this.paint(item);
    this.showHandles();
  }

  boundsOf(address) {
    const item = this.find(keyOf(address));
    return item && boundsOf(item.shape);
  }

  bounds(isPlantOnly) {
    const plant = this.every().filter(({ shape }) => !FAR_AWAY.includes(shape.look));
    return (isPlantOnly && plant.length ? plant : this.every()).reduce((all, { shape }) => all.extend(boundsOf(shape)), L.latLngBounds([]));
  }

  // Follows the pointer from a press. `onMove` is given the shift in pixels.
  follow(event, onMove, onDrop) {
    if (this.isDrawing() || event.originalEvent.button) return;
    const { map } = this, start = map.mouseEventToLatLng(event.originalEvent);
    const move = pointer => {
      const shift = map.mouseEventToContainerPoint(pointer).subtract(map.latLngToContainerPoint(start));
      if (!this.wasDragged && shift.distanceTo([0, 0]) < DRAG_PX) return;
      if (!this.wasDragged) map.fire("itemdrag");
      this.wasDragged = true;
      onMove(latlng => map.unproject(map.project(latlng).add(shift)));
    };
    const drop = pointer => {
      const wasDragged = this.wasDragged;
      this.stopFollowing();
      if (wasDragged) onDrop(start, map.mouseEventToLatLng(pointer));
      else setTimeout(() => this.waiting && this.show(this.waiting));
    };
    this.stopFollowing = () => {
      this.stopFollowing = this.putBack = null;
      document.removeEventListener("mousemove", move);
      document.removeEventListener("mouseup", drop);
      map.dragging.enable();
      // The click that ends a drag is no click.
      setTimeout(() => { this.wasDragged = false; });
    };
    this.putBack = () => this.wasDragged && (onMove(latlng => latlng), emitEvent("chart_dropped", {}));
    L.DomEvent.stop(event);
    map.dragging.disable();
    document.addEventListener("mousemove", move);
    document.addEventListener("mouseup", drop);
  }

  cancel() {
    this.putBack?.();
    this.stopFollowing?.();
  }

  dragItem(event, item) {
    const { address, carries } = item.shape;
    const layers = [item, ...carries.map(each => this.own.get(keyOf(each)))].flatMap(each => each?.all ?? []);
    const starts = layers.map(layer => layer.getLatLngs?.() ?? layer.getLatLng());
    const deep = (value, move) => Array.isArray(value) ? value.map(each => deep(each, move)) : move(value);
    this.follow(event, move => {
      this.handles.clearLayers();
      layers.forEach((layer, index) => {
        (layer.setLatLngs ?? layer.setLatLng).call(layer, deep(starts[index], move));
        if (layer.getCenter && layer.getTooltip()?.options.permanent) layer.getTooltip().setLatLng(layer.getCenter());
      });
    }, (start, end) => emitEvent("chart_moved", { address, start: placeOf(start), end: placeOf(end) }));
  }

  showHandles() {
    this.handles.clearLayers();
    const item = this.own.get(this.selected);
    if (!item?.shape.dimensions || item.shape.parts.flat(2).length > MOST_HANDLES) return;
    latLngsOf(item.shape).forEach((rings, part) => rings.forEach((corners, ring) => corners.forEach((corner, position) => {
      const next = corners[position + 1] ?? (item.shape.dimensions === 2 && corners[0]);
      const hasRoom = next && this.map.project(corner).distanceTo(this.map.project(next)) > SHORTEST_SPLIT_PX;
      if (hasRoom) this.addHandle(item, [part, ring, position + 1], L.latLngBounds(corner, next).getCenter(), true);
      this.addHandle(item, [part, ring, position], corner, false);
    })));
  }

  addHandle(item, corner, latlng, isNew) {
    const look = { ...CHOSEN, weight: isNew ? 1 : 2, radius: isNew ? 3 : 5, fillColor: "#fff", fillOpacity: 1, className: "handle" };
    const handle = L.circleMarker(latlng, { ...look, renderer: this.renderer, bubblingMouseEvents: this.isDrawing() }).addTo(this.handles);
    const send = place => emitEvent("chart_reshaped", { address: item.address, corner, place, is_new: isNew });
    handle.on("mousedown", event => this.follow(event, move => {
      const parts = latLngsOf(item.shape);
      parts[corner[0]][corner[1]].splice(corner[2], isNew ? 0 : 1, move(latlng));
      for (const layer of item.all) layer.setLatLngs(item.shape.dimensions === 2 ? parts : parts.flat());
      handle.setLatLng(move(latlng));
    }, () => send(placeOf(handle.getLatLng()))));
    if (!isNew) handle.on("contextmenu", event => { L.DomEvent.stop(event); send(null); });
  }
}
