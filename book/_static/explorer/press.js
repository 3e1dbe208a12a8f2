// Putting off what may move the page until the mouse button is released. A click needs
// the same element under the pointer when the button goes down and when it comes up.
"use strict";

tiseis.press = (() => {
  let waiting = null; // a set of tasks while the button is down

  function release() {
    const tasks = waiting ?? [];
    waiting = null;
    for (const task of tasks) task();
  }

  // A tap sends these events too. A menu may open on the press and keep the release.
  function press({ button, target }) {
    if (button === 0 && !target.closest?.("select")) waiting ??= new Set();
  }

  addEventListener("mousedown", press, { capture: true });
  for (const end of ["mouseup", "dragend", "contextmenu"]) {
    addEventListener(end, release, { capture: true });
  }

  /** Run a task now or, if the button is down, between its release and the click. */
  const afterRelease = (task) => (waiting ? waiting.add(task) : task());

  return { afterRelease };
})();
