// What the style sheets cannot work out for themselves, to fit a page to its screen.
"use strict";

// A table that scrolls keeps in view the column that names its rows. That is the first,
// and the second too where the first is short and repeats, as a wave does for each method.
function pinNames(box) {
  const rows = [...box.querySelector("table").rows];
  const names = new Set(rows.map((row) => row.cells[0].textContent));
  const [first, second] = rows[0].cells;
  const scrolls = box.scrollWidth > box.clientWidth;
  const both = first.offsetWidth + (second?.offsetWidth ?? Infinity);
  box.classList.toggle("pin-first", scrolls);
  box.classList.toggle("pin-second", scrolls && names.size < rows.length && both < 0.55 * box.clientWidth);
  box.style.setProperty("--first-width", `${first.getBoundingClientRect().width}px`);
}

// A formula that is a little too wide shrinks. One that would be too small to read scrolls.
function shrinkToFit(formula) {
  formula.style.fontSize = "";
  const boxes = [formula, formula.querySelector("mjx-container") ?? formula];
  const fit = Math.min(...boxes.map((box) => box.clientWidth / box.scrollWidth));
  if (fit >= 1 || !(fit > 0.8)) return;
  const size = parseFloat(getComputedStyle(formula).fontSize);
  formula.style.fontSize = `${size * (fit - 0.02)}px`;
}

// Calls `fit` on each element once it shows, and again when the width of its box changes.
function whenResized(elements, fit) {
  const widths = new Map();
  const observer = new ResizeObserver((entries) => {
    const changed = entries.filter((e) => widths.get(e.target) !== e.contentRect.width);
    for (const { target, contentRect } of changed) widths.set(target, contentRect.width);
    requestAnimationFrame(() => changed.forEach(({ target }) => fit(target)));
  });
  for (const element of elements) observer.observe(element);
}

document.addEventListener("DOMContentLoaded", () => {
  // A long name in a table may break between its words.
  for (const word of document.querySelectorAll("table.table code span.pre")) {
    const parts = word.textContent.split(/(?<=_|::|[a-z]\.)(?=[a-z])/);
    if (word.textContent.length < 14 || parts.length < 2) continue;
    word.replaceChildren(...parts.flatMap((part) => [document.createElement("wbr"), part]).slice(1));
    word.classList.add("breakable");
  }

  // On a phone the ledger's rows are stacked, and each number carries its header.
  for (const table of document.querySelectorAll("table.ledger")) {
    const headers = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.trim());
    for (const cell of table.querySelectorAll("td.text-right")) {
      if (/\d/.test(cell.textContent)) cell.dataset.header = headers[cell.cellIndex];
    }
  }
});

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  const boxes = document.querySelectorAll("article .pst-scrollable-table-container");
  whenResized(boxes, pinNames);
  whenResized(document.querySelectorAll("article div.math"), shrinkToFit);
});
