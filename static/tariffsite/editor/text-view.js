// The text view: pasting, the Tab key and tab stops.
import { readClipboard } from "./clipboard.js";
import { form, part, say } from "./parts.js";

const area = part("text");

// Tab stops are as far apart as the widest table allows, so that its columns line up.
export function setTabStops() {
  const columns = area.value.split("\n").reduce((most, line) => Math.max(most, line.split("\t").length), 1);
  area.style.tabSize = `min(12rem, ${Math.floor(area.clientWidth / columns)}px)`;
}

function withBold(runs) {
  const joined = [];
  for (const run of runs) {
    const last = joined.at(-1);
    if (last && (last.bold === run.bold || !run.text.trim())) last.text += run.text;
    else joined.push({ ...run });
  }
  // Asterisks cannot make part of a word bold, so such a part stays plain.
  const text = joined.map(({ text, bold }, index) => {
    const opensInWord = /[\w*]$/.test(joined[index - 1]?.text ?? "") && /^\S/.test(text);
    const endsInWord = /^[\w*]/.test(joined[index + 1]?.text ?? "") && /\S$/.test(text);
    return !bold || opensInWord || endsInWord || text.includes("*") ? text : text.replace(/\S(?:.*\S)?/, "**$&**");
  });
  return text.join("");
}

// A merged cell holds its other places empty, so that no rate slips into the wrong column.
const rowText = (cells) => cells.map((cell) => withBold(cell.runs)).join("\t").replace(/\t+$/, "");
const blockText = (block) => (block.rows ? block.rows.map(rowText).join("\n") : withBold(block.runs));

function type(text) {
  // execCommand alone keeps the browser's undo history.
  if (document.execCommand("insertText", false, text)) return;
  area.setRangeText(text, area.selectionStart, area.selectionEnd, "end");
  area.dispatchEvent(new Event("input"));
}

function paste(event) {
  const html = event.clipboardData.getData("text/html");
  if (!html || area.readOnly) return;
  const { blocks, droppedSymbols } = readClipboard(html, form.dataset.letters);
  let text = blocks.map(blockText).join("\n\n");
  if (!text) return;
  event.preventDefault();
  if (text.includes("\n")) {
    if (/[^\n]$/.test(area.value.slice(0, area.selectionStart))) text = `\n${text}`;
    if (/^[^\n]/.test(area.value.slice(area.selectionEnd))) text += "\n";
  } else {
    const plain = event.clipboardData.getData("text/plain"); // a few words keep the spaces around them
    text = `${plain.startsWith(" ") ? " " : ""}${text}${plain.endsWith(" ") ? " " : ""}`;
  }
  type(text);
  if (droppedSymbols) say("Not saved yet. The pasted margin symbols were left out.");
}

// Tab is taken only from someone at work in the text: one who is just passing through goes on.
export function whenAtWork(element) {
  let isAtWork = false;
  const note = (event) => {
    if (!["Tab", "Shift"].includes(event.key)) isAtWork = event.key !== "Escape";
  };
  element.addEventListener("keydown", note, true);
  element.addEventListener("mousedown", () => (isAtWork = true));
  element.addEventListener("focusout", () => (isAtWork = false));
  return () => isAtWork;
}

const isAtWork = whenAtWork(area);
area.addEventListener("keydown", (event) => {
  if (event.key !== "Tab" || event.shiftKey || !isAtWork() || area.readOnly) return;
  event.preventDefault();
  type("\t");
});
area.addEventListener("paste", paste);
area.addEventListener("input", setTabStops);
part("keys").hidden = false;
