// Lists of pages that can be searched, and a card for the one that is chosen.

const STEP = 10;
const pageOf = ([id, site, leaf, probability, stability, users, ...near], position) => ({
  id,
  site,
  branch: branches[leaf],
  community: branches[leaf].path[0].number - 1,
  probability,
  stability,
  users,
  near,
  position,
});
const pages = (index?.rows ?? []).map(pageOf);

// The less connected pages of a large network wait, packed, until someone searches.
let unpacking = null;
async function unpack() {
  const packed = document.getElementById("others").textContent;
  if (!packed) return;
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const lines = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  for (const [, leaf, users, id] of lines.matchAll(/(\d+) (\d+) ([^\n]*)\n/g)) {
    pages.push({ ...pageOf([id, -1, leaf, null, null, Number(users)]), near: null });
  }
}

const titleOf = (page) => page.id.slice(page.id.indexOf(":") + 1);
const addressOf = (page) =>
  typeof page.site === "string"
    ? page.site
    : page.site < 0
      ? null
      : index.sites[page.site] + encodeURIComponent(titleOf(page).replaceAll(" ", "_"));

function communityOf(page) {
  const { name, colour } = branches[page.community];
  const [dot, id] = [element("span", { className: "dot" }), `community-${page.community + 1}`];
  dot.style.background = colour;
  return element(
    document.getElementById(id) ? "a" : "span",
    { href: `#${id}` },
    dot,
    `${page.community + 1} `,
    text(name),
  );
}

const facts = [
  { name: "Community", key: "community", show: communityOf },
  { name: "Probability", key: "probability", show: (page) => page.probability?.toFixed(3) ?? "", numeric: true },
  { name: "Stability", key: "stability", show: (page) => page.stability?.toFixed(2) ?? "", numeric: true },
  { name: "Users", key: "users", show: (page) => count(page.users), numeric: true },
].filter(({ key }) => pages[0]?.[key] !== null);

function tableOf(columns) {
  const headers = columns.map(({ name, numeric }) => element("th", { className: numeric ? "number" : "" }, name));
  const table = element("table", {}, element("thead", {}, element("tr", {}, ...headers)), element("tbody"));
  const cell = (item, { name, numeric, key, show }) => {
    const made = element("td", { className: numeric ? "number" : key === "id" ? "pages" : "" }, show(item));
    made.dataset.name = name;
    return made;
  };
  const fill = (items) =>
    table.tBodies[0].replaceChildren(
      ...items.map((item) => element("tr", {}, ...columns.map((column) => cell(item, column)))),
    );
  return [table, fill];
}

const titleColumn = (card) => ({
  name: "Page",
  key: "id",
  show: (page) => button(text(page.id), () => showCard(card, page), { className: "link" }),
});

// Pairs of a slice and the community that the page is in from then on, or 0 for none.
function overTime(page) {
  const { periods, names, paths } = index.overTime;
  const [path, spans] = [paths[page.position] ?? [], []];
  for (let at = 0; at + 2 < path.length; at += 2) {
    const [first, last, number] = [periods[path[at]], periods[path[at + 2] - 1], path[at + 1]];
    if (number > 0) spans.push(`${first}${last === first ? "" : ` to ${last}`}: ${number} ${names[number - 1]}`);
  }
  return element("div", {}, ...spans.map((span) => element("div", {}, text(span))), spans.length ? "" : "in none");
}

function hideCards() {
  for (const card of document.querySelectorAll(".card")) card.hidden = true;
}

function showCard(card, page) {
  drawCard(card, page);
  remember("card", () => drawCard(card, page));
}

function drawCard(card, page) {
  hideCards();
  const near = [];
  for (let at = 0; at < page.near?.length; at += 2) near.push({ ...pages[page.near[at]], shared: page.near[at + 1] });
  const told = [
    ...facts,
    { name: "Path", show: () => element("span", { className: "trail" }, ...trail(page.branch.path)) },
    ...(index.overTime && page.near ? [{ name: "Over time", show: overTime }] : []),
  ];
  const shared = { name: "Shared users", show: (other) => count(other.shared), numeric: true };
  const [table, fill] = tableOf([titleColumn(card), facts[0], shared]);
  fill(near);
  const href = addressOf(page);
  card.replaceChildren(
    element("h3", {}, href ? element("a", { href, rel: "noreferrer" }, text(page.id)) : text(page.id)),
    element("dl", {}, ...told.flatMap(({ name, show }) => [element("dt", {}, name), element("dd", {}, show(page))])),
    element(
      "p",
      {},
      near.length ? "The pages that share most users with it:" : "",
      page.near?.length === 0 ? "No other page here shares a user with it." : "",
    ),
    near.length ? table : "",
  );
  card.hidden = false;
  card.focus();
}

// The whole title comes first, then titles that start so, and within each the pages with most users.
function matching(among, query) {
  if (!query) return among;
  const [words, ranks] = [query.split(" "), [[], [], []]];
  for (const page of among) {
    page.folded ??= folded(page.id);
    if (holdsAll(page.folded, words)) {
      const title = page.folded.slice(page.folded.indexOf(":") + 1);
      ranks[
        title === query || page.folded === query ? 0 : title.startsWith(query) || page.folded.startsWith(query) ? 1 : 2
      ].push(page);
    }
  }
  return ranks.flat();
}

function finder(community) {
  let [found, shown, order] = [[], STEP, null];
  const card = element("div", { className: "card", hidden: true, tabIndex: -1 });
  const columns = [titleColumn(card), ...facts.filter(({ key }) => !community || key !== "community")];
  const [table, fill] = tableOf(columns);
  const status = element("span", { role: "status" });
  const more = button("Show more", () => show(shown * 3));
  const box = searchBox(community ? "Filter its pages" : "Type a title", () => {
    search();
    unpacking ??= unpack().then(() => pages.length > index.rows.length && search());
  });
  const choice = community ? null : communityChoice(search);

  function show(rows) {
    fill(found.slice(0, (shown = rows)));
    status.textContent = found.length
      ? `${count(Math.min(shown, found.length))} of ${count(found.length)}`
      : "No page matches.";
    more.hidden = shown >= found.length;
  }

  function search() {
    const wanted = Number(community ?? choice.value);
    found = matching(
      pages.filter((page) => !wanted || page.community === wanted - 1),
      folded(box.value),
    );
    if (order) found.sort(order);
    card.hidden = true;
    show(STEP);
  }

  sortByHeaders(table, (column, sign) => {
    const { key } = columns[column];
    order = (one, other) => sign * (key === "id" ? byText(one.id, other.id) : one[key] - other[key]);
    search();
  });
  box.onkeydown = ({ key, isComposing }) => {
    if (key === "Enter" && !isComposing && found.length > 0) showCard(card, found[0]);
  };
  card.onkeydown = ({ key }) => {
    if (key === "Escape") {
      card.hidden = true;
      box.focus();
    }
  };
  search();
  const controls = (...children) => element("div", { className: "controls" }, ...children);
  return element(
    "div",
    { className: "finder stacks" },
    controls(box, choice ?? ""),
    card,
    table,
    controls(status, more),
  );
}

if (index) {
  remember("card", hideCards, false);
  document.querySelector("section.search").append(finder(null));
  for (const panel of document.querySelectorAll("details.community")) {
    panel.addEventListener("toggle", () => panel.append(finder(panel.dataset.community)), { once: true });
  }
}
