// What tables need beyond Tiptap's commands: moving rows and columns, heading rows, and one paragraph to a cell.
import { Extension, Plugin, pm } from "./tiptap.js";

const { CellSelection, isInTable, selectedRect } = pm.tables;

export const gridAt = (state) => (isInTable(state) ? selectedRect(state) : null);

// Each cell, with its place in the grid and its position in the document.
export const cellsOf = ({ table, tableStart, map }) =>
  [...new Set(map.map)].map((offset) => ({ node: table.nodeAt(offset), pos: tableStart + offset, ...map.findCell(offset) }));

export const headingRows = (table) => table.children.findLastIndex((row) => row.attrs.head) + 1;

export const setHeadingRows = (count) => ({ state, tr }) => {
  const { table, tableStart } = gridAt(state);
  table.forEach((_, offset, index) => tr.setNodeAttribute(tableStart + offset, "head", index < Math.min(count, table.childCount - 1)));
  return true;
};

export const toggleBoxes = ({ state, tr, dispatch }) => {
  const grid = gridAt(state);
  if (grid && dispatch) tr.setNodeAttribute(grid.tableStart - 1, "boxed", !grid.table.attrs.boxed);
  return Boolean(grid);
};

// The narrowest two neighboring bands that can change places without cutting a merged cell. One holds the selection.
function bands(spans, [from, to], size, step) {
  const isWhole = (start, middle, end) =>
    spans.every(([low, high]) => high <= start || low >= end || (low <= start && high >= end) || (low >= start && high <= middle) || (low >= middle && high <= end));
  for (let width = 2; width <= size; width += 1) {
    for (let start = Math.max(to - width, 0); start <= Math.min(from, size - width); start += 1) {
      for (let middle = start + 1; middle < start + width; middle += 1) {
        if ((step > 0 ? to <= middle : from >= middle) && isWhole(start, middle, start + width)) return [start, middle, start + width];
      }
    }
  }
  return null;
}

export const move = (axis, step) => ({ state, tr, dispatch }) => {
  const grid = gridAt(state);
  if (!grid) return false;
  const [low, high, size] = axis === "row" ? ["top", "bottom", grid.map.height] : ["left", "right", grid.map.width];
  const [cells, depth] = [cellsOf(grid), axis === "row" ? headingRows(grid.table) : 0];
  const isAtEdge = step > 0 ? [size, depth].includes(grid[high]) : [0, depth].includes(grid[low]);
  if (isAtEdge || !dispatch) return !isAtEdge;
  const [start, middle, end] = bands(cells.map((cell) => [cell[low], cell[high]]), [grid[low], grid[high]], size, step) ?? [];
  if (!end || (start < depth && depth < end)) return false;
  const moved = (from, to = from + 1) => (from < start || to > end || to - from === end - start ? from : from + (from < middle ? end - middle : start - middle));
  const placed = cells.map((cell) => ({ ...cell, [low]: moved(cell[low], cell[high]) })).sort((one, other) => one.left - other.left);
  const rows = [];
  grid.table.forEach((row, _, was) => {
    const top = axis === "row" ? moved(was) : was;
    rows[top] = row.type.create(row.attrs, placed.filter((cell) => cell.top === top).map((cell) => cell.node));
  });
  tr.replaceWith(grid.tableStart, grid.tableStart + grid.table.content.size, rows);
  const [table, shift] = [tr.doc.nodeAt(grid.tableStart - 1), step > 0 ? end - middle : start - middle];
  const corner = (top, left) => {
    const place = axis === "row" ? [top + shift, left] : [top, left + shift];
    return grid.tableStart + pm.tables.TableMap.get(table).map[place[0] * grid.map.width + place[1]];
  };
  const [first, last] = [corner(grid.top, grid.left), corner(grid.bottom - 1, grid.right - 1)];
  tr.setSelection(first === last ? pm.state.Selection.near(tr.doc.resolve(first + 1)) : CellSelection.create(tr.doc, first, last));
  return true;
};

// Enter goes down a column, as in Excel, and from the last row to the text below.
export const goDown = ({ state, tr }) => {
  const grid = gridAt(state);
  if (!grid) return false;
  const after = grid.tableStart + grid.table.nodeSize - 1;
  const below = cellsOf(grid).find((cell) => cell.top === grid.bottom && cell.left <= grid.left && grid.left < cell.right);
  if (!below) tr.insert(after, state.schema.nodes.paragraph.create());
  const [from, to] = below ? [below.pos + 2, below.pos + below.node.nodeSize - 2] : [after + 1, after + 1];
  tr.setSelection(pm.state.TextSelection.create(tr.doc, from, to)).scrollIntoView();
  return true;
};

export function newTable() {
  const row = (head) => ({ type: "tableRow", attrs: { head }, content: Array(3).fill({ type: "tableCell", content: [{ type: "paragraph" }] }) });
  return { type: "table", content: [row(true), row(false), row(false)] };
}

// Puts a table in the place of the one that the cursor is in, or else after its paragraph.
export const putTable = (json) => ({ state, tr, dispatch }) => {
  const [grid, { $to }] = [gridAt(state), state.selection];
  if (!dispatch) return true;
  const after = $to.depth ? $to.after(1) : $to.pos;
  const from = grid || ($to.depth && !$to.parent.content.size) ? $to.before(1) : after;
  tr.replaceWith(from, after, state.schema.nodeFromJSON(json));
  tr.setSelection(pm.state.Selection.near(tr.doc.resolve(from + 1))).scrollIntoView();
  return true;
};

// As it will print: a cell's paragraphs are one, and the heading rows are the first.
function tidy(_, __, { doc, tr, schema }) {
  doc.forEach((table, pos) => {
    if (table.type.name !== "table") return;
    table.forEach((row, offset, index) => {
      if (!row.attrs.head && index < headingRows(table)) tr.setNodeAttribute(tr.mapping.map(pos + 1 + offset), "head", true);
    });
    table.descendants((cell, offset) => {
      if (cell.type.name !== "tableCell" || cell.childCount < 2) return;
      const filled = cell.children.filter((paragraph) => paragraph.content.size);
      const words = filled.flatMap((paragraph, index) => [...(index ? [schema.text(" ")] : []), ...paragraph.children]);
      const start = tr.mapping.map(pos + 2 + offset);
      tr.replaceWith(start, start + cell.content.size, cell.firstChild.type.create(cell.firstChild.attrs, words));
    });
  });
  return tr.docChanged ? tr : null;
}

export const TidyTables = Extension.create({ name: "tidyTables", addProseMirrorPlugins: () => [new Plugin({ appendTransaction: tidy })] });
