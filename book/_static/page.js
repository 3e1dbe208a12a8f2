// The pages' own script. It gives each table of class "sortable" a search box, and
// sorts it by any header.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  // myst-nb labels folded code "Toggle hidden content", which hides the visible words
  // from screen readers and voice control.
  for (const fold of document.querySelectorAll("details.hide > summary")) {
    fold.removeAttribute("aria-label");
  }

  for (const table of document.querySelectorAll("table.sortable")) {
    const body = table.tBodies[0];
    const rows = [...body.rows];
    const box = table.closest(".pst-scrollable-table-container") ?? table;
    box.classList.add("table-window");

    const bar = document.createElement("div");
    bar.className = "table-search";
    bar.innerHTML =
      '<label>Search this table <input type="search"></label><span role="status"></span>';
    box.before(bar);
    const input = bar.querySelector("input");
    const search = () => {
      const words = input.value.toLowerCase().replaceAll("−", "-").split(/\s+/);
      for (const row of rows) {
        const text = row.textContent.toLowerCase().replaceAll("−", "-");
        row.hidden = !words.every((word) => text.includes(word));
      }
      const shown = rows.filter((row) => !row.hidden).length;
      bar.lastChild.textContent = `${shown} of ${rows.length} rows`;
    };
    input.addEventListener("input", search);
    search();

    const headers = [...table.tHead.rows[0].cells];
    headers.forEach((header, column) => {
      const button = document.createElement("button");
      button.append(...(header.querySelector("p") ?? header).childNodes);
      header.replaceChildren(button);
      header.addEventListener("click", () => {
        const sign = header.ariaSort === "ascending" ? -1 : 1;
        for (const other of headers) other.ariaSort = null;
        header.ariaSort = sign > 0 ? "ascending" : "descending";
        const text = (row) => row.cells[column].textContent.trim();
        const value = (row) => parseFloat(text(row).replaceAll("−", "-").replaceAll(",", ""));
        const numeric = header.classList.contains("text-right");
        const order = (a, b) =>
          numeric
            ? isNaN(value(a)) - isNaN(value(b)) || sign * (value(a) - value(b)) || 0
            : sign * text(a).localeCompare(text(b), "en", { numeric: true });
        body.append(...[...rows].sort(order));
      });
    });
  }
});
