// The sheet as an editor: its keys, pasting, and the loading of a document from the server.
import { readClipboard, readPlainText } from "./clipboard.js";
import { Finding } from "./finding.js";
import { toggleBold } from "./formatting.js";
import { Looks, showLooks } from "./looks.js";
import { continueNumbering, demote, dropEmptyNumber, promote } from "./numbering.js";
import { form, part, report } from "./parts.js";
import { sheetSchema, withoutLooks } from "./schema.js";
import { goDown, gridAt, TidyTables } from "./tables.js";
import { whenAtWork } from "./text-view.js";
import { Editor, Extension, getHTMLFromFragment, pm } from "./tiptap.js";

const EMPHASES = ["bold", "italic", "underline"];

const Keys = Extension.create({
  name: "keys",
  priority: 2000,
  addKeyboardShortcuts() {
    const run = (...commands) => commands.some((command) => this.editor.commands.command(command));
    const sheet = () => this.editor.storage.looks.sheet;
    const changeLevel = (command) => !gridAt(this.editor.state) && (run(command(sheet())) || true);
    return {
      Enter: () => run(goDown, dropEmptyNumber(sheet()), continueNumbering(sheet())),
      "Shift-Enter": () => run(goDown) || this.editor.chain().splitBlock().updateAttributes("paragraph", { close: true, look: { close: true } }).run(),
      "Mod-b": () => run(toggleBold),
      Backspace: () => run(dropEmptyNumber(sheet())),
      Tab: () => changeLevel(demote),
      "Shift-Tab": () => changeLevel(promote),
    };
  },
});

function pasted({ blocks, droppedSymbols }, schema) {
  const text = (run) => schema.text(run.text, EMPHASES.filter((name) => run[name]).map((name) => schema.mark(name)));
  const paragraph = ({ runs, align = null }) => schema.node("paragraph", { align }, runs.map(text));
  const hasFigures = (cells) => cells.slice(1).some((cell) => /^[$(\d.]/.test(cell.runs[0]?.text ?? "") && !/[a-z]{3}/i.test(cell.runs[0].text));
  const table = (rows) => {
    const depth = Math.min(rows.findIndex(hasFigures), rows[0].some((cell) => cell.colspan > 1) ? 2 : 1);
    const cell = (each) => schema.node("tableCell", { colspan: each.colspan, rowspan: each.rowspan }, paragraph(each));
    return schema.node("table", null, rows.map((cells, top) => schema.node("tableRow", { head: top < depth }, cells.filter((each) => !each.covered).map(cell))));
  };
  if (droppedSymbols) setTimeout(() => report("The pasted margin symbols were left out.", "warning"));
  return pm.model.Fragment.from(blocks.map((block) => (block.rows ? table(block.rows) : paragraph(block))));
}

const editorProps = {
  attributes: { role: "textbox", "aria-multiline": "true", "aria-label": "The sheet", "aria-describedby": "editor-page-keys" },
  scrollMargin: { top: 150, bottom: 40, left: 0, right: 0 }, // clear of the toolbar
  scrollThreshold: { top: 120, bottom: 20, left: 0, right: 0 },
  transformPastedHTML(html, { state }) {
    if (/^(<meta[^>]*>)?<\w+ [^>]*data-pm-slice=/.test(html)) return html; // copied from a sheet
    return getHTMLFromFragment(pasted(readClipboard(html, form.dataset.letters, Boolean(gridAt(state))), state.schema), state.schema);
  },
  clipboardTextParser(text, _, __, { state }) {
    if (!/[\t\n]/.test(text.trimEnd())) return new pm.model.Slice(pm.model.Fragment.from(state.schema.text(text.replace(/[\r\n]+$/, "") || " ")), 0, 0);
    return pm.model.Slice.maxOpen(pasted(readPlainText(text, form.dataset.letters, Boolean(gridAt(state))), state.schema), false);
  },
};

function showRoom({ room, linesLeft }) {
  const count = Math.abs(linesLeft);
  const lines = `${count} ${linesLeft < 0 ? "" : "more "}line${count === 1 ? "" : "s"}`;
  part("room").textContent = room ? (linesLeft < 0 ? `About ${lines} too long for the page` : `Room for about ${lines}`) : "";
  part("page").style.setProperty("--room", `${room ?? 50}em`);
}

export function openPage(element, onEdit) {
  const editor = new Editor({
    element,
    extensions: [...sheetSchema, Looks, TidyTables, Finding, Keys],
    editorProps,
    editable: false,
    injectCSS: false,
    enableInputRules: false, // asterisks are footnote marks here, not emphasis
    enablePasteRules: false,
    onUpdate: onEdit,
  });
  const isAtWork = whenAtWork(element);
  element.addEventListener("keydown", (event) => event.key === "Tab" && !isAtWork() && event.stopPropagation(), true);
  return {
    editor,
    document: () => withoutLooks(editor.state.doc),
    lock(locked) {
      if (editor.isEditable === locked) editor.setEditable(!locked, false);
      editor.view.dom.ariaReadOnly = String(locked);
    },
    load(json, { undoable = false } = {}) {
      const { tr, selection, schema } = editor.state;
      tr.replaceWith(0, tr.doc.content.size, schema.nodeFromJSON(json).content);
      tr.setSelection(pm.state.Selection.near(tr.doc.resolve(Math.min(undoable ? selection.from : 0, tr.doc.content.size))));
      editor.view.dispatch(pm.history.closeHistory(tr).setMeta("addToHistory", undoable).setMeta("preventUpdate", true));
    },
    showLooks(looks) {
      showLooks(editor, looks);
      showRoom(looks);
    },
  };
}
