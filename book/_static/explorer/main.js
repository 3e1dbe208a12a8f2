// Puts the explorer on the page, and keeps all of it in step with the state.
"use strict";

(() => {
  const { controls, drawing, figures, physics, press, python, readout, words } = tiseis;
  const { html, say } = tiseis.dom;
  const { CHOICES } = tiseis.state;
  const { read, write } = tiseis.address;
  let state;
  let shown = null; // the figures of the state, or null if its rock cannot exist
  let beforeDrag = null;
  let addressTimer = null; // set while the address lags behind the state

  const address = () => new URL(write(state) + "#tiseis-explorer", location.href).href;
  const inputs = controls.build(change);
  const plots = Object.fromEntries(CHOICES.view.map((view) => [view, drawing.blank(view)]));
  const drawers = Object.fromEntries(CHOICES.view.map((view) => [view, readout.attach(plots[view])]));
  const reason = html("p", { class: "reason", role: "alert" });
  const stage = html(
    "div",
    { class: "stage" },
    inputs.views,
    html("div", { class: "plots" }, ...Object.values(plots), reason),
  );
  const facts = html("dl", { class: "facts" });
  const code = html("pre", { tabindex: 0, role: "group", "aria-label": "Python program" });
  const notice = html("div", { class: "notice", role: "status" });

  /** The view in which a change can be seen, on a screen that has room for only one. */
  function viewFor(update) {
    const [key] = Object.keys(update);
    const unfelt = state.wave === "SH" ? ["vp0", "epsilon", "delta"] : ["gamma"];
    if (unfelt.includes(key)) return "wavefronts";
    if (["moveout", "offset", "depth", "scale"].includes(key)) return "moveout";
    return { methods: "speeds", fronts: "wavefronts" }[key] ?? state.view;
  }

  const clearNotice = () => notice.replaceChildren();

  function change(update) {
    Object.assign(state, { view: viewFor(update) }, update);
    press.afterRelease(clearNotice);
    render(Object.keys(update));
    // Browsers limit how often a page may rewrite its address.
    clearTimeout(addressTimer);
    addressTimer = setTimeout(writeAddress, 200);
  }

  function writeAddress() {
    if (addressTimer === null) return;
    addressTimer = null;
    history.replaceState(history.state, "", address());
  }

  function readAddress() {
    const found = read(location);
    addressTimer = null;
    // A jump to a heading keeps the case, and so must keep a refused entry too.
    const isSameCase = state && write(state) === write(found.state);
    state = found.state;
    notice.replaceChildren(...found.notices.map((text) => html("p", {}, text)));
    render(isSameCase ? [] : Object.keys(state));
  }

  function render(keysSet) {
    const m = physics.medium(state);
    const why = words.whyImpossible(m);
    shown = why ? null : figures.of(state);
    inputs.show(state, keysSet);
    stage.dataset.view = state.view;
    stage.classList.toggle("impossible", !shown);
    say(reason, why && `This rock cannot exist. ${why}`);
    say(code, python.program(state, shown));
    facts.replaceChildren(
      ...(shown ? words.facts(m, state) : []).map(([name, value]) =>
        html("div", {}, html("dt", {}, name), html("dd", {}, value)),
      ),
    );
    redraw();
  }

  function redraw() {
    if (!shown) return;
    for (const view of CHOICES.view) drawers[view](shown[view], beforeDrag?.[view]);
  }

  inputs.panel.addEventListener("pointerdown", (event) => {
    if (event.target.type === "range") beforeDrag = shown;
  });
  for (const end of ["pointerup", "touchend", "touchcancel"]) {
    addEventListener(end, () => {
      if (!beforeDrag) return;
      beforeDrag = null;
      redraw();
    });
  }

  // Back and Forward may change the address without loading the page. A click may follow
  // a link, which must not leave the last change behind.
  addEventListener("popstate", readAddress);
  addEventListener("click", writeAddress, { capture: true });

  document.getElementById("tiseis-explorer").replaceChildren(
    notice,
    html("div", { class: "bench" }, stage, inputs.panel),
    facts,
    html(
      "p",
      { class: "share" },
      controls.copyButton("Copy link", address),
      controls.copyButton("Copy Python", () => code.textContent),
    ),
    html(
      "details",
      { open: "" },
      html("summary", {}, "The Python that makes these plots"),
      code,
    ),
  );
  readAddress();
  const sizes = new ResizeObserver(redraw);
  for (const plot of stage.querySelectorAll(".plot")) sizes.observe(plot);
})();
