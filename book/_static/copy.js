// The copy button of an example with prompts gives its code alone.
"use strict";

// The lines after Python's or the shell's prompts. At Python's prompt only an empty line
// ends a loop, so one follows each statement whose last line is indented.
function codeOf(transcript) {
  const isShell = transcript.startsWith("$");
  const prompt = isShell ? /^\$( |$)/ : /^>>>( |$)/;
  const more = isShell ? /^(> )?/ : /^\.\.\.( |$)/;
  const statements = [];
  let open = false; // whether the next line may belong to the last statement
  for (const line of transcript.split("\n")) {
    const starts = prompt.test(line);
    const goesOn = !starts && open && more.test(line);
    if (starts) statements.push([line.replace(prompt, "")]);
    if (goesOn) statements.at(-1).push(line.replace(more, ""));
    open = (starts || goesOn) && (!isShell || line.endsWith("\\"));
  }
  const ended = (lines) => (!isShell && /^\s/.test(lines.at(-1)) ? [...lines, ""] : lines);
  return `${statements.flatMap(ended).join("\n")}\n`;
}

// The button copies the element that it names, so name a hidden one just before it acts.
document.addEventListener(
  "click",
  ({ target }) => {
    const button = target.closest(".copybtn");
    const block = button?.previousElementSibling;
    if (!block?.querySelector(".gp") || block.hidden) return;
    const code = document.createElement("pre");
    Object.assign(code, { id: `${block.id}-code`, hidden: true });
    code.textContent = codeOf(block.textContent);
    button.before(code);
    button.dataset.clipboardTarget = `#${code.id}`;
  },
  { capture: true },
);
