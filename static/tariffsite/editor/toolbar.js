// The toolbar. Each button names its tool in `data-do`.
import { changeRates, fromExcel, pickReference, toExcel } from "./dialogs.js";
import { countMatches, findNext, replaceAll, replaceOne } from "./finding.js";
import { align, isInHeading, sideOf, toggleBold } from "./formatting.js";
import { demote, promote } from "./numbering.js";
import { form, part, report } from "./parts.js";
import { gridAt, headingRows, move, newTable, putTable, setHeadingRows, toggleBoxes } from "./tables.js";
import { pm } from "./tiptap.js";

const ON_ROWS = ["addRowBefore", "addRowAfter", "deleteRow", "addColumnBefore", "addColumnAfter", "deleteColumn", "deleteTable"];

function toolsOf(editor, refresh) {
  const named = (name) => ({ commands }) => commands[name]();
  const sheet = () => editor.storage.looks.sheet;
  const grid = () => gridAt(editor.state);
  // A check sheet and the contents are laid out anew for each filing.
  const ofRates = (command) => (props) => grid()?.table.attrs.kind === "rates" && command(props);
  const aligning = (side) => ({ command: (props) => (grid() ? ofRates(align(side)) : align(side))(props), isOn: () => sideOf(editor.state) === side });
  const showFinder = (shown) => {
    part("finder").hidden = !shown;
    editor.view.dispatch(editor.state.tr);
    shown ? part("find").select() : editor.view.focus();
  };
  return {
    ...Object.fromEntries(["undo", "redo", ...ON_ROWS].map((name) => [name, { command: named(name) }])),
    bold: { command: toggleBold, isOn: () => editor.isActive("bold") || isInHeading(editor.state) },
    italic: { command: named("toggleItalic"), isOn: () => editor.isActive("italic") },
    underline: { command: named("toggleUnderline"), isOn: () => editor.isActive("underline") },
    left: aligning("left"),
    center: aligning("center"),
    right: aligning("right"),
    promote: { command: (props) => promote(sheet())(props) },
    demote: { command: (props) => demote(sheet())(props) },
    insertTable: { command: (props) => !grid() && putTable(newTable())(props) },
    moveUp: { command: move("row", -1) },
    moveDown: { command: move("row", 1) },
    moveLeft: { command: move("column", -1) },
    moveRight: { command: move("column", 1) },
    mergeCells: { command: ofRates(named("mergeCells")) },
    splitCell: { command: ofRates(named("splitCell")) },
    boxes: { command: ofRates(toggleBoxes), isOn: () => Boolean(grid()?.table.attrs.boxed) },
    findNext: { command: findNext },
    replace: { command: replaceOne },
    replaceAll: { command: replaceAll },
    find: { open: () => showFinder(true) },
    closeFinder: { open: () => showFinder(false) },
    reference: { open: () => pickReference(editor) },
    reprice: { open: () => changeRates(editor, refresh) },
    toExcel: { open: () => toExcel(editor), isReady: () => Boolean(grid()) },
    fromExcel: { open: () => fromExcel(editor) },
  };
}

export function addTools({ editor }, refresh) {
  const tools = toolsOf(editor, refresh);
  const buttons = [...form.querySelectorAll("[data-do]")];
  const heading = part("heading-rows");

  function use(name) {
    const { command, open } = tools[name];
    if (open) return open();
    if (!["undo", "redo"].includes(name)) editor.view.dispatch(pm.history.closeHistory(editor.state.tr));
    if (!editor.commands.command(command) && name.startsWith("move")) report("That would cut through merged cells. Split them first.", "warning");
    if (part("finder").querySelector(`[data-do=${name}]`)) part("sheet").querySelector(".match.shown")?.scrollIntoView({ block: "center" });
    else editor.view.focus();
  }

  function showState() {
    for (const button of buttons) {
      const { command, isOn, isReady = () => true } = tools[button.dataset.do];
      button.disabled = !editor.isEditable || !(command ? editor.can().command(command) : isReady());
      if (isOn) button.ariaPressed = String(isOn());
    }
    const table = gridAt(editor.state)?.table;
    heading.disabled = !editor.isEditable || table?.attrs.kind !== "rates";
    heading.value = table ? Math.min(headingRows(table), 3) : 0;
    const count = countMatches(editor.state.doc);
    part("found").textContent = part("find").value ? `${count || "No"} match${count === 1 ? "" : "es"}` : "";
  }

  for (const button of buttons) {
    button.addEventListener("click", () => {
      button.closest("details")?.removeAttribute("open");
      use(button.dataset.do);
    });
  }
  // A click on a tool leaves the selection showing.
  form.querySelector(".editor-bar").addEventListener("mousedown", (event) => event.target.closest(".tools :is(button, summary)") && event.preventDefault());
  heading.addEventListener("change", () => editor.commands.command(setHeadingRows(Number(heading.value))));
  part("find").addEventListener("input", () => editor.view.dispatch(editor.state.tr));
  part("finder").addEventListener("keydown", ({ key, target }) => {
    if (key === "Escape") use("closeFinder");
    if (key === "Enter" && target.matches("input")) use(target === part("find") ? "findNext" : "replace");
  });
  part("dialog-fields").addEventListener("submit", (event) => event.preventDefault());
  part("sheet").addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || !["f", "h"].includes(event.key)) return;
    event.preventDefault();
    use("find");
  });
  editor.on("transaction", showState);
  new MutationObserver(showState).observe(editor.view.dom, { attributeFilter: ["contenteditable"] });
  showState();
}
