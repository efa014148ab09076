// What Word, Excel or a web page put on the clipboard, as paragraphs and tables. Only its words and their style are kept.
import { roman } from "./markers.js";

const BLOCKS = /^(P|DIV|H[1-6]|LI|UL|OL|BLOCKQUOTE|PRE|SECTION|ARTICLE|DT|DD|CAPTION)$/;
const UNPRINTED = /^(NOFRAMES|SCRIPT|TITLE|XML|DEL)$/; // DEL is a tracked deletion
const MARKER = /^([1-9]\d*(\.\d+)+(\.[A-Za-z])?\.?|\(?(\d{1,2}|[A-Za-z]|[ivx]+|[IVX]+)[.)]|•)$/;

// The content security policy reaches even into a parsed document, and would drop the styles that mark a row as
// hidden. So they are parsed under other names: <noframes> holds raw text, as <style> does.
function parse(html) {
  const TAG = /<(\/?)([a-z][^\s/>]*)((?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*)/gi;
  const VALUE_OR_STYLE = /(=\s*"[^"]*"|=\s*'[^']*')|(?<![\w:-])(style|on\w+)(?=\s*=)/gi;
  const inert = html.replace(TAG, (_, slash, name, attributes) => {
    const renamed = name.replace(/^style$/i, "noframes").replace(/^base$/i, "meta");
    return `<${slash}${renamed}${attributes.replace(VALUE_OR_STYLE, (_, value, named) => value ?? `data-${named}`)}`;
  });
  const page = new DOMParser().parseFromString(inert, "text/html");
  for (const element of page.querySelectorAll("[data-style]")) {
    if (element.style) element.style.cssText = element.dataset.style;
  }
  return page;
}

// Word writes most list numbers out, but leaves those of a plain <ol> to the browser.
function listMarker(item) {
  const list = item.parentElement;
  if (list.tagName !== "OL") return "•";
  let number = list.start - 1;
  for (const sibling of list.querySelectorAll(":scope > li")) {
    number = sibling.value || number + 1;
    if (sibling === item) break;
  }
  const named = { "lower-alpha": "a", "upper-alpha": "A", "lower-roman": "i", "upper-roman": "I" };
  const type = named[item.style.listStyleType || list.style.listStyleType] ?? list.type;
  const letter = String.fromCharCode(97 + ((number - 1) % 26)).repeat(Math.ceil(Math.max(number, 0) / 26));
  const marker = { a: letter, i: roman(number) }[type.toLowerCase()] ?? String(number);
  return `${/[AI]/.test(type) ? marker.toUpperCase() : marker}.`;
}

// Excel styles a cell through a class.
function classStyles(page) {
  const css = [...page.querySelectorAll("noframes")].map((style) => style.textContent).join("");
  const rules = css.split("}").map((rule) => rule.match(/\.([\w-]+)\s*\{([^{]*)$/));
  return new Map(rules.filter(Boolean).map(([, name, declarations]) => [name, declarations]));
}

const textOf = (cell) => cell.runs.map((run) => run.text).join("");
const emptyCell = (covered = false) => ({ runs: [], colspan: 1, rowspan: 1, covered });

// One cell, with single spaces and none at its ends.
function cellOf(runs, align) {
  const tidy = [];
  for (const run of runs) {
    const text = run.text.replace(/\s+/g, " ").replace(/^ /, /[^ ]$/.test(tidy.at(-1)?.text ?? "") ? " " : "");
    if (text) tidy.push({ ...run, text });
  }
  if (tidy.length) tidy.at(-1).text = tidy.at(-1).text.trimEnd();
  return { ...emptyCell(), runs: tidy.filter((run) => run.text), align };
}

function joined(cells) {
  const filled = cells.filter(textOf);
  const gap = (cell, index) => ({ ...cell.runs[0], text: index && textOf(filled[index - 1]) !== "$" ? " " : "" });
  return cellOf(filled.flatMap((cell, index) => [gap(cell, index), ...cell.runs]), filled[0]?.align);
}

class Reader {
  constructor(styles) {
    this.styles = styles;
    this.lines = []; // each a list of cells; null stands between tables
    this.runs = [];
  }

  endLine() {
    const cells = [[]];
    for (const run of this.runs) {
      run.text.split("\t").forEach((text, index) => (index ? cells.push([{ ...run, text }]) : cells.at(-1).push({ ...run, text })));
    }
    const filled = cells.map((runs) => cellOf(runs, runs.find((run) => run.text.trim())?.align)).filter(textOf);
    if (filled.length) this.lines.push(filled);
    this.runs = [];
  }

  styleOf(element, inherited) {
    const css = `;${[element.getAttribute("data-style"), ...[...element.classList].map((name) => this.styles.get(name))].join(";")}`;
    const declared = (name) => css.match(new RegExp(`[;\\s]${name}:\\s*([^;]+)`, "i"))?.[1];
    const isOn = (name, value, tags, was) => (declared(name) ? value.test(declared(name)) : Boolean(was) || tags.test(element.tagName));
    const side = declared("text-align") ?? element.getAttribute("align") ?? inherited.align ?? "";
    return {
      bold: isOn("font-weight", /bold|[6-9]00/, /^(B|STRONG)$/, inherited.bold),
      italic: isOn("font-style", /italic/, /^(I|EM)$/, inherited.italic),
      underline: isOn("text-decoration", /underline/, /^U$/, inherited.underline),
      align: /center/i.test(side) && element.tagName !== "TABLE" ? "center" : undefined,
    };
  }

  read(node, inherited = { bold: false }) {
    const add = (text, style = inherited) => this.runs.push({ ...style, text });
    const addMarker = (marker) => add(`${marker} `, { bold: false, align: inherited.align });
    if (node.nodeType === Node.TEXT_NODE) {
      const pieces = node.parentElement.closest("pre") ? node.data.split("\n") : [node.data.replace(/\s+/g, " ")];
      return pieces.forEach((piece, index) => (index && this.endLine(), add(piece)));
    }
    if (node.nodeType !== Node.ELEMENT_NODE) return;
    const [tag, css] = [node.tagName, node.getAttribute("data-style") ?? ""];
    if (UNPRINTED.test(tag) || /display:\s*none|mso-hide:\s*all|mso-element:\s*comment/.test(css)) return;
    if (node.matches(".msoDel, .MsoCommentReference")) return;
    if (/mso-tab-count/.test(css) || node.matches(".Apple-tab-span")) return add("\t");
    if (/mso-list:\s*Ignore/i.test(css)) return addMarker(node.textContent.trim().replace(/^[·o§Øüv\uf000-\uf0ff]$/, "•"));
    if (tag === "SUP" && /^\d+$/.test(node.textContent)) return add(node.textContent.replace(/\d/g, (n) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[n]));
    if (tag === "BR") return this.endLine();
    if (tag === "TABLE") return this.readTable(node);
    const isBlock = BLOCKS.test(tag) && !(node.parentElement?.tagName === "LI" && !node.previousElementSibling && tag === "P");
    if (isBlock) this.endLine();
    if (tag === "LI") addMarker(listMarker(node));
    const style = this.styleOf(node, inherited);
    node.childNodes.forEach((child) => this.read(child, style));
    if (isBlock) this.endLine();
  }

  readTable(table) {
    this.endLine();
    if (table.caption) this.read(table.caption);
    const rows = [...table.rows].filter((row) => row.style.display !== "none");
    const grid = rows.map(() => []);
    rows.forEach((row, top) => {
      for (const cell of row.cells) {
        let left = 0;
        while (grid[top][left] !== undefined) left += 1;
        const spanned = grid.slice(top, top + Math.max(cell.rowSpan, 1));
        for (const covered of spanned) {
          for (let column = left; column < left + cell.colSpan; column += 1) covered[column] = emptyCell(true);
        }
        const inner = new Reader(this.styles);
        inner.read(cell);
        inner.endLine();
        const words = joined(inner.lines.flat().filter(Boolean));
        if (/^\$ [\d.(]/.test(textOf(words))) words.runs = [{ ...words.runs[0], text: textOf(words).replace("$ ", "$$") }];
        grid[top][left] = { ...words, colspan: cell.colSpan, rowspan: spanned.length };
      }
    });
    this.lines.push(null, ...grid.map((cells) => Array.from(cells, (cell) => cell ?? emptyCell())), null);
  }
}

const widthOf = (cells) => cells.findLastIndex(textOf) + 1;

// A run of rows as a table, cut to the columns that hold words. One column is no table, unless it is to fill one.
function blocksOf(rows, intoCells) {
  const width = rows.reduce((most, cells) => Math.max(most, widthOf(cells)), 0);
  if (width < 2 && !(intoCells && rows.length > 1)) return rows.map(joined).filter(textOf);
  const cut = (cell, top, left) => ({ ...cell, colspan: Math.min(cell.colspan, width - left), rowspan: Math.min(cell.rowspan, rows.length - top) });
  return [{ rows: rows.map((cells, top) => Array.from({ length: width || 1 }, (_, left) => cut(cells[left] ?? emptyCell(), top, left))) }];
}

// `letters` are the legend's. Symbols in the margin of the source described an earlier revision, and are left out.
function gathered(lines, letters, intoCells) {
  const isSymbol = (text) => /^(\([A-Z]\) ?)+$/.test(text) && text.match(/[A-Z]/g).every((each) => letters.includes(each));
  let [blocks, rows, inGrid, droppedSymbols] = [[], [], false, false];
  const endTable = () => blocks.push(...blocksOf(rows.splice(0), intoCells));
  for (const cells of lines) {
    const texts = cells?.slice(0, widthOf(cells)).map(textOf) ?? [];
    if (texts.length > 1 && isSymbol(texts.at(-1)) && !/^(\([A-Z]\))$/.test(texts.at(-2))) {
      texts.pop();
      cells[texts.length] = emptyCell();
      droppedSymbols = true;
    }
    // A tab after a paragraph's number is an indent, not a column. In a wider row it may be one.
    const isNumbered = texts.length === 2 && MARKER.test(texts[0]) && /\p{L}/u.test(texts[1]);
    const isRow = !isNumbered && (texts.length > 1 || (inGrid && (texts.length || intoCells || cells?.some((cell) => cell.covered))));
    if (cells && isRow) rows.push(cells);
    else endTable();
    if (texts.length && !isRow) blocks.push(joined(cells));
    if (!cells) inGrid = !inGrid;
  }
  endTable();
  return { blocks, droppedSymbols };
}

// Each block is a paragraph, with `runs` and `align`, or a table, whose `rows` have a cell for every place in the grid.
export function readClipboard(html, letters, intoCells = false) {
  const page = parse(html);
  const reader = new Reader(classStyles(page));
  reader.read(page.body);
  reader.endLine();
  return gathered(reader.lines, letters, intoCells);
}

export function readPlainText(text, letters, intoCells = false) {
  const cellsOf = (line) => line.split("\t").map((words) => cellOf([{ text: words }]));
  const lines = text.trimEnd().split(/\r\n?|\n/).map(cellsOf);
  return gathered(intoCells ? [null, ...lines] : lines, letters, intoCells);
}
