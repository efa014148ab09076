// What Word, Excel or a web page put on the clipboard, as sheet text.
"use strict";

const sheetTextOf = (() => {
  const BLOCKS = /^(P|DIV|H[1-6]|LI|UL|OL|BLOCKQUOTE|PRE|SECTION|ARTICLE|DT|DD|CAPTION)$/;
  const UNPRINTED = /^(NOFRAMES|SCRIPT|TITLE|XML|DEL)$/; // DEL is a tracked deletion
  const MARKER = /^(\*\*)?([1-9]\d*(\.\d+)+(\.[A-Za-z])?\.?|\(?(\d{1,2}|[A-Za-z]|[ivx]+|[IVX]+)[.)]|•)(\*\*)?$/;
  const ROMAN = [[40, "xl"], [10, "x"], [9, "ix"], [5, "v"], [4, "iv"], [1, "i"]];

  // The content security policy reaches even into a parsed document, and would drop the styles that mark a row as
  // hidden. So they are parsed under other names: <noframes> holds raw text, as <style> does.
  function parse(html) {
    const TAG = /<(\/?)([a-z][^\s/>]*)((?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*)/gi;
    const VALUE_OR_STYLE = /(=\s*"[^"]*"|=\s*'[^']*')|(?<![\w:-])style(?=\s*=)/gi;
    const inert = html.replace(TAG, (_, slash, name, attributes) => {
      const renamed = name.replace(/^style$/i, "noframes").replace(/^base$/i, "meta");
      return `<${slash}${renamed}${attributes.replace(VALUE_OR_STYLE, (_, value) => value ?? "data-style")}`;
    });
    const page = new DOMParser().parseFromString(inert, "text/html");
    for (const element of page.querySelectorAll("[data-style]")) {
      if (element.style) element.style.cssText = element.dataset.style;
    }
    return page;
  }

  function roman(number) {
    const [value, letters] = ROMAN.find(([each]) => each <= number) ?? [];
    return value ? letters + roman(number - value) : "";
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

  // Excel gives a cell its weight through a class.
  function boldClasses(page) {
    const css = [...page.querySelectorAll("noframes")].map((style) => style.textContent).join("");
    const rules = css.matchAll(/\.([\w-]+)\s*\{[^}]*?[\s;{]?(?<!-)font-weight:\s*(?:bold|[6-9]00)/g);
    return new Set([...rules].map((rule) => rule[1]));
  }

  function withEmphasis(runs) {
    const joined = [];
    for (const run of runs) {
      const last = joined.at(-1);
      if (last && (last.bold === run.bold || !run.text.trim())) last.text += run.text;
      else joined.push({ ...run });
    }
    // Sheet text has no way to make part of a word bold, so such a part stays plain.
    const text = joined.map(({ text, bold }, index) => {
      const opensInWord = /[\w*]$/.test(joined[index - 1]?.text ?? "") && /^\S/.test(text);
      const endsInWord = /^[\w*]/.test(joined[index + 1]?.text ?? "") && /\S$/.test(text);
      if (!bold || opensInWord || endsInWord) return text;
      return text.replace(/[^\s*](?:[^\t]*[^\s])?/g, (words) => (text.includes("*") ? words : `**${words}**`));
    });
    return text.join("").replace(/ +/g, " ").replace(/ ?\t[\t ]*/g, "\t").trim();
  }

  class Reader {
    constructor(bold) {
      this.boldClasses = bold;
      this.lines = []; // each a list of cells; null stands between tables
      this.runs = [];
    }

    endLine() {
      const text = withEmphasis(this.runs);
      if (text) this.lines.push(text.split("\t"));
      this.runs = [];
    }

    isBold(element, inherited) {
      if (element.style?.fontWeight) return /bold|[6-9]00/.test(element.style.fontWeight);
      const byClass = [...element.classList].some((name) => this.boldClasses.has(name));
      return inherited || byClass || /^(B|STRONG)$/.test(element.tagName);
    }

    read(node, inherited = false) {
      const add = (text) => this.runs.push({ text, bold: inherited });
      if (node.nodeType === Node.TEXT_NODE) {
        const pieces = node.parentElement.closest("pre") ? node.data.split("\n") : [node.data.replace(/\s+/g, " ")];
        return pieces.forEach((piece, index) => (index && this.endLine(), add(piece)));
      }
      if (node.nodeType !== Node.ELEMENT_NODE) return;
      const [tag, style] = [node.tagName, node.getAttribute("data-style") ?? ""];
      if (UNPRINTED.test(tag) || /display:\s*none|mso-hide:\s*all|mso-element:\s*comment/.test(style)) return;
      if (node.matches(".msoDel, .MsoCommentReference")) return;
      if (/mso-tab-count/.test(style) || node.matches(".Apple-tab-span")) return add("\t");
      if (/mso-list:\s*Ignore/i.test(style)) {
        const marker = node.textContent.trim().replace(/^[·o§Øüv\uf000-\uf0ff]$/, "•");
        return this.runs.push({ text: `${marker} `, bold: false });
      }
      if (tag === "SUP" && /^\d+$/.test(node.textContent)) return add(node.textContent.replace(/\d/g, (n) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[n]));
      if (tag === "BR") return this.endLine();
      if (tag === "TABLE") return this.readTable(node);
      const isBlock = BLOCKS.test(tag) && !(node.parentElement?.tagName === "LI" && !node.previousElementSibling && tag === "P");
      if (isBlock) this.endLine();
      if (tag === "LI") this.runs.push({ text: `${listMarker(node)} `, bold: false });
      const bold = this.isBold(node, inherited);
      node.childNodes.forEach((child) => this.read(child, bold));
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
          // A merged cell holds its other places empty, so that no rate slips into the wrong column.
          for (const covered of grid.slice(top, top + Math.max(cell.rowSpan, 1))) {
            for (let column = left; column < left + cell.colSpan; column += 1) covered[column] = "";
          }
          const inner = new Reader(this.boldClasses);
          inner.read(cell);
          inner.endLine();
          grid[top][left] = inner.lines.flat().filter(Boolean).join(" ").replace(/^(\*\*)?\$ (?=[\d.(])/, "$1$$");
        }
      });
      this.lines.push(null, ...grid.map((cells) => Array.from(cells, (cell) => cell ?? "")), null);
    }
  }

  // `letters` are the legend's. Symbols in the margin of the source described an earlier revision, and are left out.
  return (html, letters) => {
    const page = parse(html);
    const reader = new Reader(boldClasses(page));
    reader.read(page.body);
    reader.endLine();
    const isSymbol = (cell) => /^(\([A-Z]\) ?)+$/.test(cell) && cell.match(/[A-Z]/g).every((each) => letters.includes(each));
    let [text, droppedSymbols, afterRow] = ["", false, false];
    for (let cells of reader.lines) {
      while (cells?.at(-1) === "") cells.pop();
      if (!cells?.length) {
        afterRow = false;
        continue;
      }
      if (cells.length > 1 && isSymbol(cells.at(-1)) && !/^(\([A-Z]\))$/.test(cells.at(-2))) {
        cells.pop();
        droppedSymbols = true;
      }
      // A tab after a paragraph's number is an indent, not a column. In a wider row it may be one.
      if (cells.length === 2 && MARKER.test(cells[0]) && /\p{L}/u.test(cells[1])) {
        cells = [cells.join(" ").replace("** **", " ")];
      }
      const isRow = cells.length > 1;
      text += (text ? (isRow && afterRow ? "\n" : "\n\n") : "") + cells.join("\t");
      afterRow = isRow;
    }
    return { text, droppedSymbols };
  };
})();
