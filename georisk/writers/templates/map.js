const LISTED = 6;
const ZONE_COLOURS = ["#0072b2", "#009e73", "#56b4e9", "#e69f00", "#d55e00", "#cc79a7", "#000000", "#777777", "#8c510a"];
const DEGREE = Math.PI / 180;

function fitted({ centre, size, terms }, x, y) {
  const u = (x - centre[0]) / size, v = (y - centre[1]) / size;
  return [0, 1].map(axis =>
    terms.reduceRight((sum, row) => sum * u + row.reduceRight((inner, term) => inner * v + term[axis], 0), 0));
}

function toPlane({ lat, lng }) {
  return [lng, moves.onEarth ? Math.asinh(Math.tan(lat * DEGREE)) / DEGREE : lat];
}

function toPlace([x, y]) {
  const [east, north] = fitted(moves.toPlane, x, y);
  return [moves.onEarth ? Math.atan(Math.sinh(north * DEGREE)) / DEGREE : north, east];
}

function perYear(risk) {
  if (!risk) return "0";
  const [factor, exponent] = risk.toExponential(2).split("e").map(Number);
  if (document.documentElement.lang === "en") return `${factor}e${exponent}`;
  const raised = String(exponent).replace(/./g, sign => "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign] ?? "⁻");
  return `${String(factor).replace(".", ",")}·10${raised}`;
}

function explained(place) {
  const plane = toPlane(place), { centre, size } = moves.toGround;
  // The fit holds over all that any accident reaches.
  const isNear = plane.every((each, axis) => Math.abs(each - centre[axis]) <= 1.2 * size);
  const ground = fitted(moves.toGround, ...plane);
  const risks = isNear ? risksAt(tables, ...ground) : [];
  const total = risks.reduce((sum, each) => sum + each, 0);
  const box = element("div", element("b", words.risk.replace("{risk}", perYear(total))));
  box.className = "explained";
  box.dataset.risk = total;
  if (isNear) box.append(element("div", fitted(moves.toCrs, ...ground).map(each => each.toFixed(moves.decimals)).join(",")));
  const order = [...risks.keys()].filter(index => risks[index]).sort((a, b) => risks[b] - risks[a]);
  const rows = order.slice(0, LISTED).map(index => [names[index], risks[index]]), rest = order.slice(LISTED);
  if (rest.length) rows.push([words.more.replace("{count}", rest.length), rest.reduce((sum, each) => sum + risks[each], 0)]);
  box.append(element("table", ...rows.map(([name, risk]) => element(
    "tr", element("td", name), element("td", perYear(risk)), element("td", `${Math.round(100 * risk / total)} %`)))));
  return box;
}
map.on("click", ({ latlng }) =>
  L.popup({ minWidth: 280, maxWidth: 440 }).setLatLng(latlng).setContent(explained(latlng)).openOn(map));

const chooser = document.getElementById("accident"), zoneLegend = document.getElementById("zones");
const zoneLayer = L.featureGroup().addTo(map);
zones.accidents.forEach((accident, index) => {
  if (accident.source !== chooser.lastChild.label || !index) {
    chooser.append(Object.assign(element("optgroup"), { label: accident.source }));
  }
  chooser.lastChild.append(new Option(accident.name, index));
});
if (chooser) chooser.onchange = () => {
  zoneLayer.clearLayers();
  zoneLegend.replaceChildren();
  const accident = zones.accidents[chooser.value];
  if (!accident) return;
  accident.zones.forEach(([meaning, distance, rings], index) => {
    const colour = ZONE_COLOURS[index % ZONE_COLOURS.length], text = `${distance} ${units.m}: ${zones.meanings[meaning]}`;
    const outline = unpacked(rings, zones.perMetre).map(ring => ring.map(toPlace));
    L.polygon(outline, { color: colour, weight: 3, fillOpacity: 0.06, smoothFactor: 0.1 })
      .bindTooltip(element("span", text), { sticky: true }).addTo(zoneLayer);
    const key = element("span", "▬ ");
    key.style.color = colour;
    zoneLegend.append(element("li", key, text));
  });
  zoneLegend.append(element("li", accident.note));
  zoneLayer.bringToBack();
  map.fitBounds(zoneLayer.getBounds().pad(0.1));
};

for (const event of socialLayer ? ["add", "remove"] : []) {
  socialLayer.on(event, () => { document.getElementById("social").hidden = event === "remove"; });
}
