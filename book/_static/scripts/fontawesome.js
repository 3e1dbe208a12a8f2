// Takes the place of the theme's script of this name: 1.5 MB, which held up each page
// to draw a dozen icons. The theme's font has them too. Screen readers should skip them.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  for (const icon of document.querySelectorAll(".fas, .fa-solid")) icon.ariaHidden = "true";
});
