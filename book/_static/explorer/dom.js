// Making elements. Text goes in as text nodes, never as markup.
"use strict";

tiseis.dom = (() => {
  const maker =
    (namespace) =>
    (tag, attributes = {}, ...children) => {
      const element = document.createElementNS(`http://www.w3.org/${namespace}`, tag);
      for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
      element.append(...children);
      return element;
    };

  /** Set an element's text only if it differs, so that a screen reader says it once. */
  function say(element, text) {
    if (element.textContent !== text) element.textContent = text;
  }

  return { html: maker("1999/xhtml"), svg: maker("2000/svg"), say };
})();
