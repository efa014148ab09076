// The tools that ask the server: changing rates, picking a reference, and Excel.
import { part, report } from "./parts.js";
import { linesOf, withoutLooks } from "./schema.js";
import { ask } from "./server.js";
import { cellsOf, gridAt, putTable } from "./tables.js";
import { pm } from "./tiptap.js";

const UNREACHED = "The server cannot be reached, so nothing was changed.";
const WHOLE = [0, 100000]; // characters

// `confirmed` is called for the dialog's main button. Cancel and Esc only close it.
function openDialog(name, editor, confirmed) {
  const dialog = part(name);
  dialog.querySelector("form").onsubmit = (event) => {
    if (!event.submitter?.value) return;
    event.preventDefault();
    confirmed(dialog);
  };
  dialog.onclose = () => editor.view.focus();
  dialog.showModal();
  return dialog;
}

// Each range is a line, a column (-1 in a paragraph), and a start and end in the words as they will be saved.
function selectedRanges(state) {
  const { selection, doc } = state;
  const [ranges, inTable] = [[], gridAt(state)];
  const isWholeTable = selection.empty && inTable;
  const add = (line, column, node, pos) => {
    const saved = (at) => node.textBetween(0, Math.max(Math.min(at - pos - 1, node.content.size), 0)).replace(/\s+/g, " ").trimStart().length;
    const range = selection.ranges.find(({ $from, $to }) => $from.pos < pos + node.nodeSize && $to.pos > pos);
    if (range) ranges.push([line, column, ...(selection.empty ? WHOLE : [saved(range.$from.pos), saved(range.$to.pos)])]);
  };
  linesOf(doc).forEach(({ node, pos, table, tablePos }, line) => {
    if (!table) return add(line, -1, node, pos);
    const cells = cellsOf({ table, tableStart: tablePos + 1, map: pm.tables.TableMap.get(table) });
    for (const cell of cells.filter((each) => each.pos > pos && each.pos < pos + node.nodeSize)) {
      if (isWholeTable && inTable.table === table) ranges.push([line, cell.left, ...WHOLE]);
      else add(line, cell.left, cell.node.firstChild, cell.pos + 1);
    }
  });
  return { ranges, scope: selection.empty ? `Every rate in this ${inTable ? "table" : "paragraph"} changes.` : "The selected rates change." };
}

export function changeRates(editor, refresh) {
  const { ranges, scope } = selectedRanges(editor.state);
  const fault = part("repricing").querySelector(".notice");
  let isWaiting = false; // a second press would change the rates twice
  part("scope").textContent = scope;
  fault.hidden = true;
  openDialog("repricing", editor, async (dialog) => {
    if (isWaiting) return;
    isWaiting = true;
    const answers = Object.fromEntries(new FormData(dialog.querySelector("form")));
    const reply = await refresh({ ...answers, reprice: "1", selected: JSON.stringify(ranges) });
    isWaiting = false;
    fault.textContent = reply ? reply.refusal : UNREACHED;
    fault.hidden = !fault.textContent;
    if (!fault.hidden) return;
    dialog.close();
    report(reply.said, reply.said.includes("Left") ? "warning" : "");
  });
  part("size").select();
}

export async function pickReference(editor) {
  const reply = await ask({ outline: "1" }).then((response) => response?.json(), () => null);
  if (!reply) return report(UNREACHED, "error");
  const [sought, list] = [part("sought"), part("sections")];
  const options = reply.outline.map(({ reference, title, sheet }) => new Option(`${reference}  ${title}  (${sheet})`, reference));
  sought.value = "";
  sought.oninput = () => {
    const words = sought.value.toLowerCase().split(" ");
    list.replaceChildren(...options.filter((option) => words.every((word) => option.text.toLowerCase().includes(word))));
    list.selectedIndex = Math.max([...list.options].findIndex((option) => option.value.endsWith(` ${sought.value.trim()}`)), 0);
  };
  sought.oninput();
  const insert = (dialog) => {
    // One who has typed "Section" already needs only the number.
    const [word, number] = list.value.split(" ");
    const { $from } = editor.state.selection;
    const isBegun = new RegExp(`(${word}s?|§) $`, "i").test($from.parent.textBetween(0, $from.parentOffset));
    editor.view.dispatch(editor.state.tr.insertText(isBegun ? number : list.value));
    dialog.close();
  };
  const dialog = openDialog("referring", editor, insert);
  list.ondblclick = () => insert(dialog);
}

// The reply about the table that the cursor is in, if it is in one. A refusal is shown, and gives nothing.
async function askAboutTable(editor, fields = {}) {
  const table = gridAt(editor.state)?.table;
  const response = await ask({ ...fields, excel: JSON.stringify({ content: table ? [withoutLooks(table)] : [] }) }).catch(() => null);
  const reply = response?.headers.get("Content-Type").includes("json") ? await response.json() : response;
  return reply && !reply.refusal ? reply : void report(reply?.refusal ?? UNREACHED, "error");
}

export async function toExcel(editor) {
  const response = await askAboutTable(editor);
  if (!response) return;
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(await response.blob()) });
  link.download = response.headers.get("Content-Disposition").match(/"(.+)"/)?.[1] ?? "table.xlsx";
  link.click();
}

export function fromExcel(editor) {
  const input = part("workbook");
  input.value = "";
  input.onchange = async () => {
    const { doc, selection } = editor.state;
    const reply = await askAboutTable(editor, { workbook: input.files[0] });
    if (!reply) return;
    if (editor.state.doc.textContent !== doc.textContent || !editor.state.selection.eq(selection)) {
      return report("The sheet changed while the workbook was being read. Bring it in again.", "error");
    }
    editor.chain().focus().command(putTable(reply.table)).run();
    report(reply.said, reply.said.split(". ").length > 1 ? "warning" : "");
  };
  input.click();
}
