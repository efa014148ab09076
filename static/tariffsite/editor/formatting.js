// Bold and alignment. A heading is centered and bold by itself, so changing one of the two must state the other.

function paragraphsIn({ doc, selection }) {
  const found = [];
  for (const { $from, $to } of selection.ranges) {
    doc.nodesBetween($from.pos, $to.pos, (node, pos) => void (node.isTextblock && found.push({ node, pos })));
  }
  return found;
}

const isHeading = ({ node }) => node.attrs.look.style === "centered" && !node.attrs.align;

export function sideOf(state) {
  const [first] = paragraphsIn(state);
  return first && (isHeading(first) ? "center" : first.node.attrs.align);
}

export const isInHeading = (state) => paragraphsIn(state).some(isHeading);

export const align = (side) => ({ state, tr, dispatch }) => {
  const undoes = sideOf(state) === side;
  for (const each of dispatch ? paragraphsIn(state) : []) {
    const { node, pos } = each;
    if (isHeading(each)) tr.addMark(pos, pos + node.nodeSize, state.schema.mark("bold"));
    tr.setNodeAttribute(pos, "align", undoes ? (isHeading(each) ? "left" : null) : side);
  }
  return true;
};

export const toggleBold = ({ state, tr, commands, dispatch }) => {
  const headings = paragraphsIn(state).filter(isHeading);
  if (!headings.length) return commands.toggleBold();
  for (const { node, pos } of dispatch ? headings : []) {
    tr.setNodeAttribute(pos, "align", "center").addMark(pos, pos + node.nodeSize, state.schema.mark("bold"));
    const [from, to] = state.selection.empty ? [pos, pos + node.nodeSize] : [state.selection.from, state.selection.to];
    tr.removeMark(from, to, state.schema.marks.bold);
  }
  return true;
};
