// Find and replace on the page. Letter case is ignored, and a straight quote or hyphen finds its printed kinds too.
import { part } from "./parts.js";
import { Extension, Plugin, pm } from "./tiptap.js";

const { Decoration, DecorationSet } = pm.view;

function matches(doc) {
  const sought = part("finder").hidden ? "" : part("find").value;
  if (!sought) return [];
  const escaped = sought.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const pattern = new RegExp(escaped.replace(/['‘’]/g, "['‘’]").replace(/["“”]/g, '["“”]').replace(/[-–—]/g, "[-–—]"), "gi");
  const found = [];
  doc.descendants((node, pos) => {
    if (node.isTextblock) found.push(...[...node.textContent.matchAll(pattern)].map(({ index }) => ({ from: pos + 1 + index, to: pos + 1 + index + sought.length })));
  });
  return found;
}

const isSelected = ({ from, to }, { selection }) => selection.from === from && selection.to === to;

export const countMatches = (doc) => matches(doc).length;

export const findNext = ({ tr, dispatch }) => {
  const found = matches(tr.doc);
  const next = found.find(({ from }) => from >= tr.selection.to) ?? found[0];
  if (next && dispatch) tr.setSelection(pm.state.TextSelection.create(tr.doc, next.from, next.to));
  return Boolean(next);
};

// The first press only shows what the next would replace.
export const replaceOne = ({ tr, dispatch }) => {
  const shown = matches(tr.doc).find((match) => isSelected(match, tr));
  if (shown && dispatch) tr.insertText(part("replace").value, shown.from, shown.to);
  return findNext({ tr, dispatch }) || Boolean(shown);
};

export const replaceAll = ({ tr, dispatch }) => {
  const found = matches(tr.doc);
  for (const { from, to } of dispatch ? found.toReversed() : []) tr.insertText(part("replace").value, from, to);
  return found.length > 0;
};

function highlights(state) {
  const marked = (match) => Decoration.inline(match.from, match.to, { class: isSelected(match, state) ? "match shown" : "match" });
  return DecorationSet.create(state.doc, matches(state.doc).map(marked));
}

export const Finding = Extension.create({ name: "finding", addProseMirrorPlugins: () => [new Plugin({ props: { decorations: highlights } })] });
