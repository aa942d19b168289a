// Every list sorts by its headers, and a long one filters.

const LONG = 12;

// Numbers start with the largest, and text with the first.
function sortByHeaders(table, sort) {
  const headers = [...table.tHead.rows[0].cells];
  headers.forEach((header, column) => {
    const choose = () => {
      const down = header.ariaSort ? header.ariaSort === "ascending" : header.classList.contains("number");
      for (const other of headers) other.ariaSort = null;
      header.ariaSort = down ? "descending" : "ascending";
      sort(column, down ? -1 : 1);
    };
    header.replaceChildren(button(header.textContent, choose));
  });
  table.classList.add("sorts");
}

function compareCells(one, other) {
  if (!one.classList.contains("number")) return byText(one.textContent, other.textContent);
  const value = (cell) => parseFloat(cell.dataset.value ?? cell.textContent) || 0;
  return value(one) - value(other);
}

for (const figure of document.querySelectorAll("figure.table")) {
  const table = figure.querySelector("table");
  const rows = [...table.tBodies[0].rows];
  if (rows.length > 1) {
    sortByHeaders(table, (column, sign) => {
      table.tBodies[0].append(
        ...[...rows].sort((one, other) => sign * compareCells(one.cells[column], other.cells[column])),
      );
    });
  }

  if (rows.length > LONG && !figure.closest("header")) {
    const texts = rows.map((row) => folded([...row.cells].map((cell) => cell.textContent).join(" ")));
    const status = element("span", { role: "status" });
    const filter = searchBox("Filter", () => {
      const words = folded(filter.value).split(" ");
      rows.forEach((row, at) => (row.hidden = !holdsAll(texts[at], words)));
      status.textContent = rows.every((row) => row.hidden) ? "No row matches." : "";
    });
    figure.querySelector("figcaption").after(element("div", { className: "controls" }, filter, status));
  }
}
