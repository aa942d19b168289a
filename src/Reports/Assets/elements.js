// What the other scripts share. Users' text enters the page only as text nodes.

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const button = (text, onclick, properties = {}) => element("button", { type: "button", onclick, ...properties }, text);
const searchBox = (label, oninput) =>
  element("input", { type: "search", placeholder: label, ariaLabel: label, dir: "auto", oninput });
const byText = new Intl.Collator("en", { numeric: true }).compare;

// A search ignores case, accents, width and punctuation.
const STROKED = { Ł: "L", Ø: "O", Đ: "D" };
const folded = (text) =>
  text
    .normalize("NFKD")
    .toUpperCase()
    .replace(/[\p{M}\p{Cf}]/gu, "")
    .replace(/[ŁØĐ]/g, (letter) => STROKED[letter])
    .replace(/[_\s.,;'"`‘’ʼ“”()\p{Pd}]+/gu, " ")
    .trim();
// A word may also run several together, as "ODea" and "WT" do.
const holdsAll = (text, words) => words.every((word) => text.replaceAll(" ", "").includes(word));

const index = JSON.parse(document.getElementById("index")?.textContent ?? "null");

// The communities of all levels. A path leads from one of the first level down to a branch.
const branches = index?.branches ?? [];
const root = { children: [], path: [] };
for (const branch of branches) {
  branch.above = branches[branch.parent] ?? root;
  branch.children = [];
  branch.path = [...branch.above.path, branch];
  branch.colour ??= branch.above.colour;
  if (branch.pages + branch.users > 0) branch.above.children.push(branch);
}

const text = (content) => element("bdi", {}, content);
const count = (number) => number.toLocaleString("en");

function communityChoice(onchange) {
  const options = root.children.map(({ name, number }) => element("option", { value: number }, `${number} ${name}`));
  return element(
    "select",
    { ariaLabel: "Community", onchange },
    element("option", { value: "" }, "All communities"),
    ...options,
  );
}

// The browser's Back undoes a step. Each step keeps, for every part of the page, a function that shows it so again.
const steps = [{}];
let now = 0;

function remember(part, show, isStep = true) {
  if (isStep) {
    steps.push({ ...steps[now] });
    history.pushState((now = steps.length - 1), "");
  }
  for (const step of isStep ? [steps[now]] : steps) step[part] = show;
}

history.replaceState(0, "");
addEventListener("popstate", ({ state }) => {
  if (state === null) return history.replaceState(now, "");
  const left = steps[now];
  now = state < steps.length ? state : 0;
  for (const [part, show] of Object.entries(steps[now])) if (show !== left[part]) show();
});

// A link to a community opens it.
function openPanel(hash) {
  const panel = document.getElementById(hash.slice(1));
  if (panel instanceof HTMLDetailsElement) panel.open = true;
}

addEventListener("click", ({ target }) => openPanel(target.closest("a[href^='#']")?.hash ?? ""));
addEventListener("hashchange", () => openPanel(location.hash));
openPanel(location.hash);
