// The drawing of what the server says of each line: indents, hanging numbers, symbols, broken references, the page's end.
import { linesOf } from "./schema.js";
import { crel, Extension, Plugin, pm } from "./tiptap.js";

const { Decoration, DecorationSet } = pm.view;

const classes = (names) => Object.keys(names).filter((name) => names[name]).join(" ");
const margin = (look) => (look.symbols ? { "data-symbols": look.symbols } : {});

// A remark between two lines, which is no part of the text.
function remark(pos, kind, words, inTable, symbols = "") {
  const draw = () => {
    const line = crel("p", { className: `remark ${kind}`, textContent: words });
    if (symbols) line.dataset.symbols = symbols;
    return inTable ? crel("tr", { className: "remark" }, [crel("td", { colSpan: inTable }, [line])]) : line;
  };
  return Decoration.widget(pos, draw, { side: -1, key: `${kind} ${symbols} ${inTable}`, ignoreSelection: true });
}

function* brokenReferences(paragraphs, look) {
  for (const { words, turn, fault } of look.broken ?? []) {
    const starts = paragraphs.flatMap(({ node, pos }) => {
      let at = pos + 1 - words.length;
      return node.textContent.split(words).slice(0, -1).map((before) => (at += before.length + words.length));
    });
    if (turn in starts) yield Decoration.inline(starts[turn], starts[turn] + words.length, { class: "broken", "data-fault": fault });
  }
}

function* ofParagraph({ node, pos }) {
  const { look, align } = node.attrs;
  const isPlaced = align === "center" || align === "right" || (align && look.style === "centered");
  const hangs = !isPlaced && look.marker && node.textContent.startsWith(look.marker);
  const names = { [look.style]: !isPlaced && look.style, [`indent-${look.indent}`]: !isPlaced && look.indent, hangs, close: look.close, bar: look.bar };
  yield Decoration.node(pos, pos + node.nodeSize, { class: classes(names), ...margin(look), ...(hangs && { style: `--hang: ${look.hang}em` }) });
  if (hangs) yield Decoration.inline(pos + 1, pos + 1 + look.marker.length, { class: "number" });
  yield* brokenReferences([{ node, pos }], look);
}

function* ofRow({ node, pos, table, tablePos }) {
  const { look } = node.attrs;
  const cells = [];
  node.forEach((cell, offset) => cells.push({ node: cell.firstChild, pos: pos + 2 + offset }));
  for (const [index, cell] of cells.entries()) {
    const side = look.sides?.length === cells.length ? look.sides[index] : "left";
    const symbols = cell.node.attrs.symbols && { "data-beside": cell.node.attrs.symbols.replace(/\w+,?/g, (each) => `(${each.replace(",", "")})`) };
    yield Decoration.node(cell.pos, cell.pos + cell.node.nodeSize, { class: `side-${side}`, ...(!index && margin(look)), ...symbols });
  }
  yield* brokenReferences(cells, look);
  if (node === table.firstChild) {
    const { indent = 1, scale = 1, tooWide } = look.table ?? {};
    const names = classes({ [table.attrs.kind]: true, inset: indent, "too-wide": tooWide });
    yield Decoration.node(tablePos, tablePos + table.nodeSize, { class: names, style: `--scale: ${scale}` });
  }
}

function* decorations(doc, takenOutLast) {
  for (const line of linesOf(doc)) {
    const { overflows, takenOut } = line.node.attrs.look;
    const width = line.table ? pm.tables.TableMap.get(line.table).width : 0;
    if (takenOut) yield remark(line.pos, "taken-out", "Taken out", width, takenOut);
    if (overflows) yield remark(line.pos, "page-end", "The page ends here", width);
    yield* line.table ? ofRow(line) : ofParagraph(line);
  }
  if (takenOutLast) yield remark(doc.content.size, "taken-out", "Taken out", 0, takenOutLast);
}

export const Looks = Extension.create({
  name: "looks",
  addStorage: () => ({ sheet: {} }),
  addProseMirrorPlugins() {
    return [new Plugin({ props: { decorations: ({ doc }) => DecorationSet.create(doc, [...decorations(doc, this.storage.sheet.takenOut)]) } })];
  },
});

// Looks are kept in the nodes, so that they stay with their lines while one types.
export function showLooks(editor, looks) {
  const { tr } = editor.state;
  editor.storage.looks.sheet = looks;
  linesOf(tr.doc).forEach(({ node, pos }, index) => {
    const look = looks.lines?.[index] ?? {};
    if (JSON.stringify(look) !== JSON.stringify(node.attrs.look)) tr.setNodeAttribute(pos, "look", look);
  });
  editor.view.dispatch(tr.setStoredMarks(editor.state.storedMarks).setMeta("addToHistory", false).setMeta("preventUpdate", true));
}
