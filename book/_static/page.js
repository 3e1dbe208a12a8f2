// The pages' own script. It sorts each table of class "sortable" by any header, and
// filters rows and gallery cards by the words that a reader would use.
"use strict";

// A search and an order are kept in the address, so that Back, a reload and a copied
// link all show the same rows.
function recall(key) {
  return new URLSearchParams(location.search).get(key) ?? "";
}

function remember(key, value) {
  const url = new URL(location);
  if (value) url.searchParams.set(key, value);
  else url.searchParams.delete(key);
  history.replaceState(history.state, "", url);
}

// A search box, which hides the items that do not match it.
// `find` takes the query, and says of each item whether it matches.
function searchBox(label, key, items, noun, find) {
  const bar = document.createElement("div");
  bar.className = "table-search";
  bar.innerHTML = `<label>${label} <input type="search"></label><span role="status"></span>`;
  const input = bar.querySelector("input");
  const search = () => {
    find(input.value).forEach((isFound, i) => (items[i].hidden = !isFound));
    const shown = items.filter((item) => !item.hidden).length;
    bar.lastChild.textContent = `${shown} of ${items.length} ${noun}`;
  };
  input.addEventListener("input", () => {
    search();
    remember(key, input.value);
  });
  onEachVisit(() => {
    input.value = recall(key);
    search();
  });
  return bar;
}

// Now, and whenever Back or Forward stays within this page.
function onEachVisit(show) {
  show();
  addEventListener("popstate", show);
}

// The address holds the column's number, from 1, with a minus for descending order.
function sortByHeaders(table, key) {
  const rows = [...table.tBodies[0].rows];
  const headers = [...table.tHead.rows[0].cells];
  const sort = () => {
    const sign = Math.sign(recall(key));
    const column = Math.abs(recall(key)) - 1;
    for (const header of headers) header.ariaSort = null;
    const text = (row) => row.cells[column].textContent.trim();
    const value = (row) => parseFloat(text(row).replaceAll("−", "-").replaceAll(",", ""));
    const order = (a, b) =>
      headers[column].classList.contains("text-right")
        ? isNaN(value(a)) - isNaN(value(b)) || sign * (value(a) - value(b)) || 0
        : sign * text(a).localeCompare(text(b), "en", { numeric: true });
    if (headers[column]) headers[column].ariaSort = sign > 0 ? "ascending" : "descending";
    const sorted = headers[column] ? [...rows].sort(order) : rows;
    if (sorted.some((row, place) => row.sectionRowIndex !== place)) {
      table.tBodies[0].append(...sorted);
    }
  };
  headers.forEach((header, column) => {
    const button = document.createElement("button");
    button.append(...(header.querySelector("p") ?? header).childNodes);
    header.replaceChildren(button);
    header.addEventListener("click", () => {
      remember(key, (header.ariaSort === "ascending" ? -1 : 1) * (column + 1));
      sort();
    });
  });
  onEachVisit(sort);
}

// A browser restores the scroll of a page, but not that of a box in it. The state is
// read at once, because Sphinx's highlighter clears it when the page has loaded.
const scrolled = { ...history.state };

function keepScroll(box, key) {
  addEventListener("load", async () => {
    await window.MathJax?.startup?.promise;
    if (scrolled[key]) box.scrollTo(...scrolled[key]);
  });
  box.addEventListener("click", () => {
    history.replaceState({ ...history.state, [key]: [box.scrollLeft, box.scrollTop] }, "");
  });
}

// The words of some elements. They are read before MathJax has replaced the formulas.
function wordsOf(...elements) {
  return elements.flatMap((element) => tiseisWords.split(element.textContent));
}

function searchTheGallery(cards) {
  const { split, isNumbered, matches } = tiseisWords;
  const titles = cards.map((card) => wordsOf(card.parentNode.querySelector("h2"), card.querySelector("h3")));
  const wholes = cards.map((card, i) => [...titles[i], ...wordsOf(...card.querySelectorAll("p, pre"))]);
  const find = (query) => {
    // "Table 1" asks for that table, and not for each caption that mentions it.
    const byTitle = matches(titles, query);
    return split(query).some(isNumbered) && byTitle.includes(true) ? byTitle : matches(wholes, query);
  };
  cards[0].parentNode.before(searchBox("Search the gallery", "search", cards, "shown", find));
}

document.addEventListener("DOMContentLoaded", () => {
  // myst-nb labels folded code "Toggle hidden content", which hides the visible words
  // from screen readers and voice control.
  for (const fold of document.querySelectorAll("details.hide > summary")) {
    fold.removeAttribute("aria-label");
  }
  // The button of a solution has that same label, in place of its title.
  for (const button of document.querySelectorAll(".admonition-title > .toggle-button")) {
    button.ariaLabel = button.parentNode.textContent.trim();
  }

  const cards = [...document.querySelectorAll("section:has(> .card-of)")];
  if (cards.length) searchTheGallery(cards);

  document.querySelectorAll("table.sortable").forEach((table, index) => {
    const suffix = index ? index + 1 : "";
    const box = table.closest(".pst-scrollable-table-container") ?? table;
    box.classList.add("table-window");

    const rows = [...table.tBodies[0].rows];
    const words = rows.map((row) => wordsOf(...row.cells));
    const find = (query) => tiseisWords.matches(words, query);
    box.before(searchBox("Search this table", `search${suffix}`, rows, "rows", find));
    sortByHeaders(table, `sort${suffix}`);
    keepScroll(box, `scroll${suffix}`);
  });
});
