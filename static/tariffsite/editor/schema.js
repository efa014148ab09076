// What a sheet may hold. The attributes are those of apps/printing/editable/nodes.py, and `look` is the server's.
import { Bold, Document, Gapcursor, Italic, Paragraph, Table, TableCell, TableRow, Text, Underline, UndoRedo } from "./tiptap.js";

// Neither drawn, nor copied, nor passed on to the next paragraph.
const unseen = (value) => ({ default: value, rendered: false, keepOnSplit: false, parseHTML: () => value });

const flag = (name) => ({
  default: false,
  parseHTML: (element) => element.hasAttribute(`data-${name}`),
  renderHTML: (attributes) => (attributes[name] ? { [`data-${name}`]: "" } : {}),
});

const align = {
  default: null,
  parseHTML: (element) => element.className.match(/\balign-(left|center|right)\b/)?.[1],
  renderHTML: (attributes) => (attributes.align ? { class: `align-${attributes.align}` } : {}),
};

export const sheetSchema = [
  Document,
  Text,
  Bold,
  Italic,
  Underline,
  UndoRedo,
  Gapcursor,
  Paragraph.extend({
    addAttributes: () => ({ align, close: unseen(false), symbols: unseen(""), margin: unseen(""), source: unseen(""), look: unseen({}) }),
  }),
  // Tiptap's own table fixes its widths, where ours follow the words as they do in print.
  Table.extend({
    addAttributes: () => ({ boxed: flag("boxed"), kind: unseen("rates"), stated: unseen(false), close: unseen(false) }),
    renderHTML: ({ HTMLAttributes }) => ["table", HTMLAttributes, ["tbody", 0]],
    addNodeView: () => null,
  }),
  TableRow.extend({
    content: "tableCell*",
    addAttributes: () => ({ head: flag("head"), margin: unseen(""), openedWith: unseen(null), look: unseen({}) }),
  }),
  TableCell.extend({
    content: "paragraph+",
    addAttributes: () => ({ colspan: { default: 1 }, rowspan: { default: 1 }, colwidth: unseen(null) }),
  }),
];

// The paragraphs and rows, each of which is one line of the sheet's text.
export function linesOf(doc) {
  const lines = [];
  doc.forEach((node, pos) => {
    if (node.type.name === "table") node.forEach((row, offset) => lines.push({ node: row, pos: pos + 1 + offset, table: node, tablePos: pos }));
    else lines.push({ node, pos });
  });
  return lines;
}

export const withoutLooks = (node) => JSON.parse(JSON.stringify(node.toJSON(), (key, value) => (key === "look" ? undefined : value)));
