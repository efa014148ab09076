// Enter continues the numbering, and Tab and Shift+Tab change level. Later items of the list on this sheet follow.
// A number that is printed in full never shifts here, since references and other sheets depend on it.
import { countsInNumerals, firstUnder, isInFull, stepped } from "./markers.js";

const STEP_EMS = 3.2;
const DEEPEST_INDENT = 4;

function numbered(doc) {
  const found = [];
  doc.forEach((node, pos) => {
    const { marker, depth } = node.attrs.look ?? {};
    if (depth === 1 || (marker && node.textContent.startsWith(marker))) found.push({ pos, marker, depth, look: node.attrs.look });
  });
  return found;
}

// The paragraphs that are open at a place, outermost first. Each knows the marker of the one before it in its list.
function pathAt(doc, pos, sheet) {
  const path = [];
  const entering = (sheet.openMarkers ?? []).map(([depth, marker]) => ({ depth, marker, look: {} }));
  for (const each of [...entering, ...numbered(doc).filter((other) => other.pos < pos)]) {
    if (each.look.continued && (each.depth === 1 || path.some((open) => open.marker === each.marker))) continue;
    const closed = path.splice(path.filter((open) => open.depth < each.depth).length);
    if (each.marker) path.push({ ...each, before: closed.find((open) => open.depth === each.depth)?.marker });
  }
  return path;
}

const following = (open) => ({ ...open, marker: stepped(open.marker, 1, countsInNumerals(open.marker, open.before)), before: open.marker });

function writeMarker(tr, pos, old, marker, look) {
  const gap = old && tr.doc.nodeAt(pos).textContent[old.length] === " " ? 1 : 0;
  if (old && marker) tr.insertText(marker, pos + 1, pos + 1 + old.length);
  else if (old) tr.delete(pos + 1, pos + 1 + old.length + gap);
  else tr.insert(pos + 1, tr.doc.type.schema.text(`${marker} `));
  tr.setNodeAttribute(pos, "look", look);
}

// Moves the items after `pos` on by `step`, for as long as they run on from the marker `first`. Says whether any did.
function shift(tr, pos, { depth, marker, before }, first, step) {
  const [moving, inNumerals] = [[], countsInNumerals(marker, before)];
  for (const each of numbered(tr.doc).filter((other) => other.pos > pos && other.depth <= depth)) {
    if (each.depth < depth || isInFull(first) || each.marker !== stepped(first, moving.length, inNumerals)) break;
    moving.push(each);
  }
  for (const each of moving.toReversed()) {
    const next = stepped(each.marker, step, inNumerals);
    writeMarker(tr, each.pos, each.marker, next, { ...each.look, marker: next });
  }
  return moving.length > 0;
}

// Takes the paragraph at `pos` out of its list, if it is in one, and gives it the place `to`, if there is one.
function renumber(tr, pos, sheet, to) {
  const own = pathAt(tr.doc, pos + 1, sheet).find((each) => each.pos === pos);
  if (own && !own.look.filledGap) shift(tr, pos, own, following(own).marker, -1);
  const indent = Math.min((to ?? own).depth - 2, DEEPEST_INDENT);
  const filledGap = to && !shift(tr, pos, to, to.marker, 1);
  const look = to ? { marker: to.marker, depth: to.depth, indent, hang: STEP_EMS, filledGap } : { indent };
  writeMarker(tr, pos, own?.marker, to?.marker, look);
  return true;
}

function paragraphAt({ selection, doc }, sheet) {
  const { $from, $to } = selection;
  if ($from.depth !== 1 || !$from.sameParent($to)) return null;
  const pos = $from.before();
  return { pos, node: $from.parent, own: pathAt(doc, pos + 1, sheet).find((each) => each.pos === pos), path: pathAt(doc, pos, sheet) };
}

// A number with no words after it goes, as in Word.
export const dropEmptyNumber = (sheet) => ({ tr }) => {
  const { pos, node, own } = paragraphAt(tr, sheet) ?? {};
  return Boolean(own) && tr.selection.empty && node.textContent.trim() === own.marker && renumber(tr, pos, sheet, null);
};

export const continueNumbering = (sheet) => ({ tr }) => {
  const { own } = paragraphAt(tr, sheet) ?? {};
  if (!own || own.look.continued || tr.selection.$from.parentOffset <= own.marker.length) return false;
  tr.deleteSelection().split(tr.selection.from, 1, [{ type: tr.selection.$from.parent.type }]);
  return renumber(tr.scrollIntoView(), tr.selection.$from.before(), sheet, following(own));
};

export const demote = (sheet) => ({ tr, dispatch }) => {
  const { pos, node, own, path } = paragraphAt(tr, sheet) ?? {};
  const parent = own ? path.find((each) => each.depth === own.depth) : path?.at(-1);
  if (!parent || (!own && node.attrs.look.depth) || node.attrs.look.continued) return false;
  const sibling = path[path.indexOf(parent) + 1];
  const to = sibling ? following(sibling) : { depth: parent.depth + 1, marker: firstUnder(parent.marker, sheet.firstMarkers) };
  return !dispatch || renumber(tr, pos, sheet, to);
};

export const promote = (sheet) => ({ tr, dispatch }) => {
  const { pos, node, own, path } = paragraphAt(tr, sheet) ?? {};
  const sibling = own ? path.findLast((each) => each.depth < own.depth) : path?.at(-1);
  if (!sibling || (!own && node.attrs.look.depth) || node.attrs.look.continued) return false;
  return !dispatch || renumber(tr, pos, sheet, following(sibling));
};
