// The map of communities: circles sized by pages and joined by shared editors. Opening one shows its parts, and its
// pages and editors. A circle has its number and name, so nothing rests on its colour.

const LABEL = { width: 128, letters: 19, lines: 3, lineHeight: 15 };
const HINT =
  "A circle's area is its pages, and a line's width shared editors. Open a circle; Escape goes back.";
const explorer = document.querySelector(".explorer");

function wrapped(name) {
  const lines = [""];
  const widthOf = (line) => [...line].reduce((sum, letter) => sum + (letter >= "\u2E80" ? 2 : 1), 0);
  for (const word of name.match(/[^\s\u2E80-\u{10FFFF}]{1,18}\s*|\S\s*/gu) ?? []) {
    if (widthOf((lines.at(-1) + word).trim()) > LABEL.letters) lines.push("");
    lines[lines.length - 1] += word;
  }
  if (lines.length > LABEL.lines) lines[LABEL.lines - 1] += "…";
  return lines.slice(0, LABEL.lines);
}

// Links pull circles together, and no circle or label may touch another. The map grows downwards as it needs.
function laidOut(circles, links, width) {
  const columns = Math.max(2, Math.floor(width / (LABEL.width + 50)));
  const rows = Math.ceil(circles.length / columns);
  const across = Math.ceil(circles.length / rows);
  circles.forEach((circle, at) => {
    circle.reach = Math.max(LABEL.width / 2 + 4, circle.radius + (LABEL.lineHeight * circle.lines.length) / 2 + 6);
    circle.x = circle.homeX = (((at % across) + 0.5) * width) / across;
    circle.y = circle.homeY = Math.floor(at / across) * 135 + (across > 2 ? (at % 2) * 45 : 0);
  });
  const forces = d3
    .forceSimulation(circles)
    .force("link", d3.forceLink(links).distance(200).strength((link) => 0.15 * link.share))
    .force("x", d3.forceX((circle) => circle.homeX).strength(0.15))
    .force("y", d3.forceY((circle) => circle.homeY).strength(0.3))
    .force("apart", d3.forceCollide((circle) => circle.reach).iterations(3))
    .stop();
  for (let step = 0; step < 200; step++) {
    forces.tick();
    for (const circle of circles) circle.x = Math.min(Math.max(circle.x, LABEL.width / 2), width - LABEL.width / 2);
  }

  const half = (circle) => circle.radius + (LABEL.lineHeight * circle.lines.length) / 2 + 6;
  const top = Math.min(...circles.map((circle) => circle.y - half(circle)));
  const bottom = Math.max(...circles.map((circle) => circle.y + half(circle)));
  for (const circle of circles) circle.y -= top + (LABEL.lineHeight * circle.lines.length) / 2;
  return bottom - top;
}

// The largest of a family from an offset on, and one circle for all that are smaller.
function circlesOf(family, offset, room, width) {
  const last = family.length - offset > room ? offset + room - 1 : family.length;
  const circles = family.slice(offset, last).map((branch) => ({ ...branch, branch, lines: wrapped(branch.name) }));
  const largest = Math.max(1, circles[0].pages);
  if (last < family.length) {
    const name = `${count(family.length - last)} smaller communities`;
    const pages = family.slice(last).reduce((sum, branch) => sum + branch.pages, 0);
    circles.push({ name, pages, lines: wrapped(name), number: "…", next: last, near: [] });
  }

  const widest = width < 600 ? 38 : circles.length > 6 ? 44 : 60;
  for (const circle of circles) circle.radius = Math.max(12, widest * Math.sqrt(Math.min(1, circle.pages / largest)));
  return circles;
}

function linksOf(circles) {
  const links = new Map();
  for (const source of circles) {
    for (const [number, users] of source.near) {
      const target = circles.find((circle) => circle.number === number);
      if (target) links.set(`${[source.number, number].sort()}`, { source, target, users });
    }
  }

  const most = Math.max(...[...links.values()].map((link) => link.users));
  return [...links.values()].map((link) => ({ ...link, share: link.users / most }));
}

// The least bent curve that touches no other circle. Where there is none, the line is left out.
function wayOf({ source, target }, circles, width, height) {
  const others = circles.filter((circle) => circle !== source && circle !== target);
  for (const bend of [0, 0.15, 0.3, 0.45, 0.6, 0.8].flatMap((size) => [size, -size])) {
    const x = (source.x + target.x) / 2 + bend * (target.y - source.y);
    const y = (source.y + target.y) / 2 - bend * (target.x - source.x);
    const at = (t, from, by, to) => (1 - t) ** 2 * from + 2 * t * (1 - t) * by + t ** 2 * to;
    const point = (_, step) => [at(step / 60, source.x, x, target.x), at(step / 60, source.y, y, target.y)];
    const points = Array.from({ length: 61 }, point);
    const isFree = ([px, py]) =>
      px > 0 && px < width && py > 0 && py < height &&
      others.every((circle) => Math.hypot(circle.x - px, circle.y - py) > circle.radius + 8);
    if (points.every(isFree)) return `M${source.x} ${source.y}Q${x} ${y} ${target.x} ${target.y}`;
  }
  return null;
}

function drawn(parent, offset, chosen) {
  const width = Math.max(260, explorer.clientWidth - 24);
  const room = width < 600 ? 6 : 15;
  const family = parent.children.toSorted((one, other) => other.pages - one.pages);
  offset ??= (room - 1) * Math.floor(Math.max(0, family.indexOf(chosen)) / (room - 1));
  const circles = circlesOf(family, family.length <= room ? 0 : offset, room, width);
  const links = linksOf(circles);
  const height = laidOut(circles, links, width);
  const svg = d3.create("svg").attr("width", width).attr("height", height);
  svg
    .selectAll("path")
    .data(links.map((link) => ({ ...link, way: wayOf(link, circles, width, height) })).filter((link) => link.way))
    .join("path")
    .attr("d", (link) => link.way)
    .attr("stroke-width", (link) => 1 + 9 * link.share)
    .append("title")
    .text((link) => `${count(link.users)} shared editors`);

  const open = (circle) => (circle.branch ? explore(circle.branch) : explore(parent, circle.next));
  const marks = svg
    .selectAll("g")
    .data(circles)
    .join("g")
    .attr("class", (circle) => (circle.branch ? null : "rest"))
    .attr("transform", (circle) => `translate(${circle.x} ${circle.y})`)
    .attr("role", "button")
    .attr("tabindex", 0)
    .attr("aria-current", (circle) => (circle.branch === chosen ? true : null))
    .on("click", (_, circle) => open(circle))
    .on("keydown", (event, circle) => {
      if (event.key === "Enter" || event.key === " ") {
        event.preventDefault();
        open(circle);
      }
    });
  marks
    .append("title")
    .text((circle) => `${circle.number} ${circle.name}: ${count(circle.pages)} pages. ${circle.text ?? ""}`);
  marks
    .append("circle")
    .attr("r", (circle) => circle.radius)
    .style("fill", (circle) => circle.colour && `color-mix(in srgb, ${circle.colour} 60%, var(--well))`);
  marks.append("text").attr("class", "badge").text((circle) => circle.number);
  marks
    .selectAll(".name")
    .data((circle) => circle.lines.map((line, at) => ({ line, y: circle.radius + LABEL.lineHeight * (at + 1) })))
    .join("text")
    .attr("class", "name")
    .attr("y", ({ y }) => y)
    .text(({ line }) => line.trim());
  return svg.node();
}

// A path of communities, each of which opens the map there.
function trail(path, first = []) {
  const step = (branch) =>
    button(text(`Level ${branch.path.length}: ${branch.number} ${branch.name}`), () => explore(branch), {
      className: "link",
    });
  return [...first, ...path.map(step)].flatMap((made, at) => (at > 0 ? [" › ", made] : [made]));
}

function membersOf(branch) {
  const list = (title, items) =>
    element("div", {}, element("h3", {}, title), element("ul", {}, ...items.map((item) => element("li", {}, ...item))));
  const sizes = `${count(branch.pages)} pages and ${count(branch.users)} users at level ${branch.path.length}.`;
  return [
    element("p", {}, `${sizes} ${branch.text}`),
    element(
      "div",
      { className: "members" },
      list("Typical pages", branch.typical.map((title) => [text(title)])),
      list("Core editors", branch.core.map(([name, pages]) => [text(name), `, ${count(pages)} of its pages`])),
    ),
  ];
}

let viewed = [root, 0];

function explore(branch, offset) {
  showMap(branch, offset);
  remember("map", () => showMap(branch, offset));
}

// A community with parts shows them. One without stays among its neighbours.
function showMap(branch, offset, takesFocus = true) {
  viewed = [branch, offset];
  const parent = branch.children.length > 0 ? branch : branch.above;
  const all = button("All communities", () => explore(root, 0), { className: "link" });
  explorer.replaceChildren(
    element("p", { className: "trail" }, ...trail(branch.path, [all])),
    drawn(parent, offset, branch),
    ...(branch === root ? [] : membersOf(branch)),
    element("p", { className: "hint" }, HINT),
  );
  if (takesFocus) (explorer.querySelector("[aria-current]") ?? explorer.querySelector("g")).focus();
}

if (explorer && root.children.length > 0) {
  explorer.hidden = false;
  showMap(root, 0, false);
  remember("map", () => showMap(root, 0), false);
  explorer.addEventListener("keydown", ({ key }) => {
    const [branch, offset] = viewed;
    if (key === "Escape" && (offset || branch.above)) explore(offset ? branch : branch.above);
  });
  let width = innerWidth;
  addEventListener("resize", () => width !== (width = innerWidth) && showMap(...viewed, false));
}
