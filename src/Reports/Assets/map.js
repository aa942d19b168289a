// The map zooms, pans and filters. Marks keep their size on the screen.

const MOST_ZOOM = 64;
const WORLD = { width: 3600, height: 1800 };

function makeZoomable(figure) {
  const [frame, world] = [figure.querySelector("[role=img]"), figure.querySelector(".world")];
  const [left, top, width, height] = world.getAttribute("viewBox").split(" ").map(Number);
  const home = { x: left + width / 2, y: top + height / 2, scale: 1 };
  const within = (value, least, most) => Math.min(Math.max(value, least), most);
  let view = home;

  function look({ x, y, scale }) {
    scale = within(scale, width / WORLD.width, MOST_ZOOM);
    const [wide, high] = [width / scale, height / scale];
    const [across, down] = [(WORLD.width - wide) / 2, (WORLD.height - high) / 2];
    view = { x: within(x, -across, across), y: within(y, -down, down), scale };
    world.setAttribute("viewBox", `${view.x - wide / 2} ${view.y - high / 2} ${wide} ${high}`);
    world.style.setProperty("--shrink", 1 / view.scale);
    frame.classList.toggle("zoomed", view.scale > 1);
  }

  // The point that is zoomed on stays where it is.
  function zoom(factor, at = view) {
    const by = within(view.scale * factor, width / WORLD.width, MOST_ZOOM) / view.scale;
    look({ x: at.x + (view.x - at.x) / by, y: at.y + (view.y - at.y) / by, scale: view.scale * by });
  }

  const pan = (east, south) =>
    look({ ...view, x: view.x + (east * width) / view.scale, y: view.y + (south * width) / view.scale });
  function pointAt({ clientX, clientY }) {
    const box = frame.getBoundingClientRect();
    const unit = width / view.scale / box.width;
    return {
      x: view.x + (clientX - box.left - box.width / 2) * unit,
      y: view.y + (clientY - box.top) * unit - height / view.scale / 2,
    };
  }

  const keys = {
    "+": () => zoom(2),
    "=": () => zoom(2),
    "-": () => zoom(0.5),
    0: reset,
    ArrowLeft: () => pan(-0.1, 0),
    ArrowRight: () => pan(0.1, 0),
    ArrowUp: () => pan(0, -0.1),
    ArrowDown: () => pan(0, 0.1),
  };
  frame.tabIndex = 0;
  frame.onkeydown = (event) => {
    if (keys[event.key] && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      keys[event.key]();
    }
  };
  frame.ondblclick = (event) => zoom(2, pointAt(event));

  // Until the map is chosen, the wheel scrolls the page.
  frame.onwheel = (event) => {
    if (event.ctrlKey || document.activeElement === frame) {
      event.preventDefault();
      zoom(event.deltaY < 0 ? 1.25 : 0.8, pointAt(event));
    }
  };

  // One finger pans, and two zoom.
  const held = new Map();
  const apart = (one, other) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY) || 1;
  frame.onpointerdown = (event) => {
    held.set(event.pointerId, event);
    frame.setPointerCapture(event.pointerId);
  };
  frame.onlostpointercapture = (event) => held.delete(event.pointerId);
  frame.onpointermove = (event) => {
    const last = held.get(event.pointerId);
    if (!last) return;
    const other = [...held.values()].find((pointer) => pointer !== last);
    if (other) zoom(apart(event, other) / apart(last, other), pointAt(other));
    else pan((last.clientX - event.clientX) / frame.clientWidth, (last.clientY - event.clientY) / frame.clientWidth);
    held.set(event.pointerId, event);
  };

  function filter() {
    for (const mark of world.querySelectorAll("[data-community]")) {
      mark.style.display = !choice.value || mark.dataset.community === choice.value ? "" : "none";
    }
  }

  function reset() {
    choice.value = "";
    filter();
    look(home);
  }

  const choice = communityChoice(filter);
  const zooms = [button("+", keys["+"], { ariaLabel: "Zoom in" }), button("−", keys["-"], { ariaLabel: "Zoom out" })];
  figure.prepend(element("div", { className: "controls" }, choice, ...zooms, button("Reset", keys[0])));
}

document.querySelectorAll("figure.map").forEach(makeZoomable);
