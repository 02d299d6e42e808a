// The editor's map. It draws what the server sends and reports what the pointer does; it decides nothing.
import { Contours } from "./contours.js";
import { Items } from "./items.js";
import { Pen } from "./pen.js";
import { element, layerOf, placeOf } from "./shapes.js";

const OSM = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const PLAIN = { crs: L.CRS.Simple, minZoom: -12, maxZoom: 7 };
const EARTH = { minZoom: 2, maxZoom: 23 };

let words, looks, site, scan, pen, selected = null;

function newMap(options, name) {
  const box = element("div");
  box.className = `map ${name}`;
  document.querySelector(".chart").append(box);
  const map = L.map(box, { ...options, zoomControl: false, zoomSnap: 0.25, doubleClickZoom: false, boxZoom: false, zoomAnimation: false });
  map.attributionControl.setPrefix(false);
  // Leaflet rounds to whole pixels, which makes a small circle ragged.
  map.latLngToLayerPoint = latlng => map.project(L.latLng(latlng)).subtract(map.getPixelOrigin());
  // A field's value must reach the server before the click that leaves it.
  box.addEventListener("pointerdown", () => document.activeElement?.blur(), true);
  new ResizeObserver(() => box.isConnected && map.invalidateSize()).observe(box);
  return map.setView([0, 0], options.crs ? 0 : 2);
}

function discard(map) {
  const box = map.getContainer();
  map.remove();
  box.remove();
}

// Leaflet's own has its units in English.
const Scale = L.Control.Scale.extend({
  _updateScale(line, text, ratio) {
    const [number, unit] = text.split(" ");
    const length = `${Number(number).toLocaleString(words.language)} ${unit === "km" ? words.kilometres : words.metres}`;
    L.Control.Scale.prototype._updateScale.call(this, line, length, ratio);
  },
});

function zoomButtons() {
  return L.control.zoom({ zoomInTitle: words.zoomIn, zoomOutTitle: words.zoomOut });
}

function addControls() {
  const { map } = site, bar = element("div");
  const add = (icon, title, act) => {
    const link = Object.assign(element("button", icon), { title, onclick: () => act(link) });
    link.setAttribute("aria-label", title);
    bar.append(link);
    return link;
  };
  bar.className = "leaflet-bar views";
  add("center_focus_strong", words.site, () => fit(site.items.bounds(true)));
  add("zoom_out_map", words.all, () => fit(everything()));
  if (site.base) {
    add("public", words.base, link => link.classList.toggle("on", !map.hasLayer(site.base)) ? site.base.addTo(map) : site.base.remove())
      .classList.toggle("on", map.hasLayer(site.base));
  }
  L.DomEvent.disableClickPropagation(bar);
  site.controls?.forEach(each => each.remove());
  site.controls = [zoomButtons(), Object.assign(L.control({ position: "topleft" }), { onAdd: () => bar }), new Scale({ imperial: false })]
    .map(each => each.addTo(map));
}

function planBounds() {
  return site.plan ? site.plan.getBounds() : L.latLngBounds([]);
}

function everything() {
  return site.items.bounds(false).extend(planBounds()).extend(site.contours.bounds());
}

function fit(bounds, margin = 0.25) {
  if (bounds.isValid()) site.map.fitBounds(bounds.pad(margin), { maxZoom: site.base ? 19 : 3, animate: false });
}

function clicked(latlng, address) {
  if (pen || site.items.wasDragged) return;
  chart.mark(latlng);
  emitEvent("chart_click", { place: placeOf(latlng), address });
}

window.chart = {
  get map() { return scan ?? site?.map; },

  speak(newWords, newLooks) {
    [words, looks] = [newWords, newLooks];
    document.documentElement.lang = words.language;
    if (site) addControls();
  },

  open(onEarth) {
    if (site) discard(site.map);
    site = null;
    if (onEarth === null) return;
    const map = newMap(onEarth ? EARTH : PLAIN, "site");
    // Thousands of shapes stay smooth only on a canvas. The few that can be edited lie above it.
    const canvas = L.canvas({ pane: map.createPane("still"), tolerance: 3 });
    site = { map, items: new Items(map, canvas, looks, () => words, clicked, () => Boolean(pen)), contours: new Contours(map) };
    if (onEarth) site.base = L.tileLayer(OSM, { maxZoom: 23, maxNativeZoom: 19, attribution: "© OpenStreetMap contributors" });
    map.on("click", ({ latlng }) => clicked(latlng, null));
    map.on("itemdrag", () => site.contours.show(null, true));
    addControls();
  },

  showPlan(shape, picture) {
    site.plan?.remove();
    site.plan = picture ? L.imageOverlay(picture, shape.bounds, { pane: "tilePane", zIndex: 5, opacity: 0.85, className: "plan" })
      : shape?.lines ? layerOf(shape.lines, { renderer: site.items.canvas, color: "#777", weight: 0.8, interactive: false })
      : null;
    site.plan?.addTo(site.map);
    if (site.wantsFrame) fit(planBounds(), 0.02);
    site.wantsFrame = false;
  },

  showScan(picture, size) {
    if (scan) discard(scan);
    scan = null;
    if (!picture) return;
    const bounds = [[-size[1], 0], [0, size[0]]];
    scan = newMap(PLAIN, "scan").addControl(zoomButtons());
    L.imageOverlay(picture, bounds).addTo(scan);
    scan.fitBounds(bounds, { animate: false });
    chart.draw("pair", L.latLngBounds(bounds));
  },

  showLayers: shapes => site.items.showLayers(shapes),
  showItems: shapes => site.items.show(shapes),
  showHomes: verdicts => site.items.showHomes(new Map(verdicts)),
  showContours: (contours, isWorking) => site?.contours.show(contours, isWorking, words.legend),
  showAllowed: (shape, places) => site?.contours.showAllowed(shape, places),

  frameOnce(isRead) {
    if (!isRead || site.isFramed) return;
    site.isFramed = true;
    if (site.plan) fit(planBounds(), 0.02);
    else fit(site.items.bounds(true), 0.6);
  },

  reframe() { if (site) site.wantsFrame = true; },

  select(address) {
    selected = address;
    site?.items.select(address);
  },

  reveal() {
    const bounds = site?.items.boundsOf(selected);
    if (bounds && !site.map.getBounds().intersects(bounds)) fit(bounds, 0.6);
  },

  mark(latlng) {
    site?.mark?.remove();
    const icon = L.divIcon({ className: "mark", iconSize: [18, 18] });
    if (latlng) site.mark = L.marker(latlng, { icon, interactive: false, keyboard: false }).addTo(site.map);
  },

  draw(kind, within, turnDeg = 0) {
    pen?.stop();
    pen = kind && chart.map ? new Pen(chart.map, kind, within, turnDeg, scan ? null : words, places => emitEvent("chart_drawn", { places })) : null;
  },

  finish: () => pen?.finish(),
};

// Left alone, Enter keeps the typed name in the box and the old choice in the site.
function chooseTyped(event) {
  const options = () => [...document.querySelectorAll(".q-menu [role=option]")], typed = event.target.value.trim().toLowerCase();
  if (!typed || !options().length || options().some(each => each.matches(".q-manual-focusable--focused"))) return;
  event.stopPropagation();
  event.preventDefault();
  // The last letter may still be waiting to narrow the list, and would open it again.
  setTimeout(() => {
    const fitting = options().filter(each => each.textContent.toLowerCase().includes(typed));
    (fitting.length === 1 ? fitting[0] : fitting.find(each => each.textContent.trim().toLowerCase() === typed))?.click();
  }, 50);
}

document.addEventListener("keydown", event => {
  if (event.key === "Enter" && event.target.matches(".q-select input")) return chooseTyped(event);
  const isTyping = event.target.closest("input, textarea, .q-dialog, .q-menu, .q-select");
  const shortcut = name => { event.preventDefault(); emitEvent("shortcut", name); };
  // By the key's place, so that a Russian layout works too.
  if (event.ctrlKey || event.metaKey) {
    if (event.code === "KeyS") {
      event.preventDefault();
      document.activeElement?.blur();
      setTimeout(() => emitEvent("shortcut", "save"), 100);
    } else if (!isTyping && event.code === "KeyZ") shortcut(event.shiftKey ? "redo" : "undo");
    else if (!isTyping && event.code === "KeyY") shortcut("redo");
  } else if (isTyping) return;
  else if (event.key === "Escape") { site?.items.cancel(); emitEvent("chart_cancel", {}); }
  else if (pen && event.key === "Enter") { event.preventDefault(); pen.finish(); }
  else if (pen && ["Backspace", "Delete"].includes(event.key)) pen.back();
  else if (event.key === "Delete") shortcut("delete");
}, true);

const waiting = setInterval(() => {
  if (!window.did_handshake || !document.querySelector(".chart")) return;
  clearInterval(waiting);
  emitEvent("chart_ready");
}, 20);
