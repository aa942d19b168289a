// Writes the table of countries: names from the CLDR in Node, and outlines from countries-110m.json of the npm package
// world-atlas (Natural Earth).
//
// usage: node tools/countries.mjs countries-110m.json > src/Analysis/Assets/countries.txt
import { readFileSync } from "node:fs";

const { arcs, transform, objects } = JSON.parse(readFileSync(process.argv[2], "utf8"));
const unnumbered = { Kosovo: "XK", "N. Cyprus": "CY", Somaliland: "SO" };
const names = new Intl.DisplayNames("en", { type: "region", fallback: "none" });

function points(index) {
  let [x, y] = [0, 0];
  const tenths = (value, axis) => Math.round(10 * (value * transform.scale[axis] + transform.translate[axis]));
  const line = arcs[index < 0 ? ~index : index].map(([dx, dy]) => [tenths((x += dx), 0), tenths((y += dy), 1)]);
  return index < 0 ? line.reverse() : line;
}

// A ring that crosses 180° goes on past it, and is there again a turn away. One around the pole is closed over it.
function unrolled(indices) {
  const ring = [];
  for (const [x, y] of indices.flatMap(points)) {
    const [lastX, lastY] = ring.at(-1) ?? [x, NaN];
    const near = x + 3600 * Math.round((lastX - x) / 3600);
    if (near !== lastX || y !== lastY) ring.push([near, y]);
  }
  if (ring[0][0] !== ring.at(-1)[0]) ring.push([ring.at(-1)[0], -900], [ring[0][0], -900]);
  const turned = [-3600, 0, 3600].map((turn) => ring.map(([x, y]) => [x + turn, y]));
  return turned.filter((one) => one.length > 3 && one.some(([x]) => Math.abs(x) < 1800));
}

const steps = (ring) => ring.flatMap(([x, y], at) => (at ? [x - ring[at - 1][0], y - ring[at - 1][1]] : [x, y]));
const outlines = {};
for (const { id, type, arcs: parts, properties } of objects.countries.geometries) {
  const code = unnumbered[properties.name] ?? new Intl.Locale(`und-${id}`).region;
  (outlines[code] ??= []).push(...(type === "Polygon" ? parts : parts.flat()).flatMap(unrolled));
}

console.log("# Code|name|rings. A ring is a point and steps, east and north, in tenths of a degree. See NOTICE.");
const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
for (const code of letters.flatMap((first) => letters.map((second) => first + second))) {
  if (names.of(code) && new Intl.Locale(`und-${code}`).region === code) {
    const name = names.of(code).replace(" SAR China", "");
    console.log([code, name, ...(outlines[code] ?? []).map((ring) => steps(ring).join(" "))].join("|"));
  }
}
