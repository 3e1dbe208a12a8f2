// Downloads from a site that is opened from a folder. There a browser ignores a link's
// wish to be saved, and a page may not read a file. It may load a script, though, so the
// build puts a script with the same bytes beside each file: see tools/site/offline.py.
"use strict";

// Each of those scripts calls this, with its file gzipped and in base64.
async function saveDownload(name, packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  // With any other type, a browser may show the file, or change the end of its name.
  const headers = { "Content-Type": "application/octet-stream" };
  const href = URL.createObjectURL(await new Response(stream, { headers }).blob());
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

document.addEventListener("DOMContentLoaded", () => {
  // The theme's own button would show the page's source in a new tab.
  for (const link of document.querySelectorAll("a.btn-download-source-button")) {
    link.removeAttribute("target");
    link.download = "";
  }
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[download]");
  if (link?.protocol !== "file:" || !window.DecompressionStream) return;
  event.preventDefault();
  const script = document.createElement("script");
  script.src = `${link.href}.js`;
  script.onload = () => script.remove();
  script.onerror = () => location.assign(link.href);
  document.head.append(script);
});
