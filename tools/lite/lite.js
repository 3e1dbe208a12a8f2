// A bar above JupyterLite. It says what is loading and where edits are kept, and it
// downloads a notebook, takes a download back in, or brings back the original.
"use strict";

const KERNEL = "@jupyterlite/pyodide-kernel-extension:kernel";
const MESSAGES = {
  empty: "Open a notebook from the list of files.",
  loading:
    "Loading Python, numpy, scipy, pandas and matplotlib from cdn.jsdelivr.net, and " +
    "tiseis from this site. The first time, that is tens of megabytes.",
  ready:
    "Ready: choose Run, then Run All Cells. Your edits and files are kept " +
    "in this browser only, so download what you want to keep.",
  failed:
    "Python or one of its packages could not be loaded. Check that you can " +
    "reach cdn.jsdelivr.net, and reload this page. Your edits are still here.",
  folder:
    "A notebook cannot run from a folder. In your copy of the project, run " +
    "“make serve”, and follow the link from the book that it opens.",
};

const bar = document.createElement("div");
bar.id = "tiseis-bar";
bar.innerHTML = `<span role="status"></span>
  <button name="download" hidden>Download</button>
  <button name="resume" hidden>Open a saved file</button>
  <button name="restore" hidden>Restore the original</button>
  <a href="${document.currentScript.dataset.help}" target="_blank">Help</a>`;
document.body.prepend(bar);
const [status, download, resume, restore] = bar.children;

function show(state) {
  if (bar.dataset.state === state) return;
  bar.dataset.state = state;
  status.textContent = MESSAGES[state];
  dispatchEvent(new Event("resize")); // the bar's height may have changed
}

const asked = () => new URLSearchParams(location.search).get("path");

// The notebook in front, if there is one.
function current() {
  const context = window.jupyterapp?.shell.currentWidget?.context;
  return context?.path.endsWith(".ipynb") ? context : undefined;
}

// Pyodide starts even if it could not fetch a package, so ask the kernel for each.
async function hasItsPackages(kernel) {
  const config = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const { packages } = config.litePluginSettings[KERNEL].loadPyodideOptions;
  const names = packages.map((name) => name.match(/([^/]+?)(-\d[^/]*\.whl)?$/)[1]);
  const code = `_ = list(map(__import__("importlib.metadata").metadata.version, ${JSON.stringify(names)}))`;
  const reply = await kernel.requestExecute({ code, silent: true }).done;
  return reply.content.status === "ok";
}

const states = new WeakMap(); // of each kernel
// If Pyodide itself cannot be fetched, the kernel never starts, and this is the only sign.
let untilStarted = "loading";
addEventListener("unhandledrejection", () => (untilStarted = "failed"));

function showProgress(kernel) {
  if (!states.has(kernel)) {
    // Ask at once, so as not to wait behind the reader's cells. A restart drops the question.
    states.set(kernel, "loading");
    hasItsPackages(kernel).then(
      (has) => states.set(kernel, has ? "ready" : "failed"),
      () => states.delete(kernel),
    );
  }
  const hasStarted = ["idle", "busy"].includes(kernel.status);
  if (hasStarted) untilStarted = "loading";
  show(hasStarted ? states.get(kernel) : untilStarted);
}

// JupyterLite takes the notebook out of the address, and adds a step to the history as it
// does so. Without these two, a reload would lose the notebook, and Back would stay here.
history.pushState = history.replaceState;
function keepInAddress(path) {
  if (asked() !== path) history.replaceState(history.state, "", `?path=${encodeURIComponent(path)}`);
}

// JupyterLab has no one signal for all that the bar shows, so this looks again and again.
function update() {
  const notebook = current();
  const kernel = notebook?.sessionContext.session?.kernel;
  // The list of files opens with the notebook, and on a phone would leave it no room.
  const isNarrow = matchMedia("(max-width: 700px)").matches;
  if (isNarrow && notebook && bar.dataset.state === "loading") jupyterapp.shell.collapseLeft();
  download.hidden = resume.hidden = restore.hidden = !notebook;
  if (notebook) keepInAddress(notebook.path);
  if (kernel) showProgress(kernel);
}

// JupyterLab's own download would put the folder in the name, and a student's is private.
download.addEventListener("click", () => {
  const notebook = current();
  const link = document.createElement("a");
  const text = JSON.stringify(notebook.model.toJSON(), null, 1);
  link.href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
  link.download = notebook.path.split("/").pop();
  link.click();
  notebook.save();
});

// A file dragged over an open notebook of its name would not show, and could be lost.
const chooser = Object.assign(document.createElement("input"), { type: "file", accept: ".ipynb" });
resume.addEventListener("click", () => chooser.click());
chooser.addEventListener("change", async () => {
  const notebook = current();
  const [file] = chooser.files;
  const saved = await new Response(file).json().catch(() => null);
  chooser.value = "";
  if (!Array.isArray(saved?.cells)) {
    alert(`${file.name} is not a notebook. Choose an .ipynb file that you downloaded.`);
  } else if (confirm(`Replace all that is in ${notebook.path.split("/").pop()} with ${file.name}?`)) {
    notebook.model.fromJSON(saved);
    await notebook.save();
  }
});

restore.addEventListener("click", async () => {
  const notebook = current();
  const original = await fetch(`../files/${notebook.path}`, { cache: "no-cache" });
  if (!original.ok) {
    alert(`This site has no ${notebook.path}, so there is no original to restore.`);
  } else if (confirm(`Replace ${notebook.path} with the original? Your edits to it will be lost.`)) {
    notebook.model.fromJSON(await original.json());
    await notebook.save();
  }
});

// On a site with no public address, a notebook's links to the manual lead to Markdown
// files, which JupyterLite does not have. The site has each as a page.
addEventListener(
  "click",
  (event) => {
    const link = event.target.closest("a[href*='/lite/files/book/']");
    if (!link) return;
    event.preventDefault();
    event.stopPropagation();
    open(link.href.replace("/lite/files/", "/").replace(/\.md(?=#|$)/, ".html"));
  },
  { capture: true },
);

if (location.protocol === "file:") show("folder");
else show(asked() ? "loading" : "empty");
setInterval(update, 200);
