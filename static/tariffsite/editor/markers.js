// The arithmetic of paragraph numbers, such as "2.4.1", "B." and "(iv)".

const ROMAN = [[40, "xl"], [10, "x"], [9, "ix"], [5, "v"], [4, "iv"], [1, "i"]];
const LAST_LABEL = /(\d+|[A-Za-z]+)(?=\W*$)/;
// For a tariff that has no paragraph under one of this shape yet.
const USUAL_FIRST = { "9.9": ".1", "9.9.": ".1", "A.": "1.", "9.": "(a)", "(A)": "(1)", "(9)": "(a)", "(a)": "(i)", "a.": "(i)" };

export function roman(number) {
  const [value, letters] = ROMAN.find(([each]) => each <= number) ?? [];
  return value ? letters + roman(number - value) : "";
}

const NUMERALS = Array.from({ length: 50 }, (_, value) => roman(value));

export const isInFull = (marker) => /\d\.\w/.test(marker);

// (i) is the ninth letter only after (h), and (v) is five only after (iv).
export function countsInNumerals(marker, before = "") {
  const [label, previous] = [marker, before].map((each) => each.match(LAST_LABEL)?.[0].toLowerCase() ?? "");
  return NUMERALS.includes(label) && (label.length > 1 || previous.length > 1 || (label === "i" && previous !== "h"));
}

export function stepped(marker, step, inNumerals = false) {
  return marker.replace(LAST_LABEL, (label) => {
    if (/\d/.test(label)) return String(Number(label) + step).padStart(label[0] === "0" ? label.length : 0, "0");
    const count = label.toLowerCase().charCodeAt(0) - 97 + 26 * (label.length - 1) + step;
    const letters = String.fromCharCode(97 + (count % 26)).repeat(Math.floor(count / 26) + 1);
    const next = inNumerals ? roman(NUMERALS.indexOf(label.toLowerCase()) + step) : letters;
    return label === label.toUpperCase() ? next.toUpperCase() : next;
  });
}

// `firstMarkers` is how this tariff begins a list under each shape of marker. ".1" adds a level to the marker itself.
export function firstUnder(marker, firstMarkers = {}) {
  const shape = marker.replace(/[A-Z]+/g, "A").replace(/[a-z]+/g, "a").replace(/\d+/g, "9");
  const first = firstMarkers[shape] ?? USUAL_FIRST[shape] ?? (isInFull(marker) ? "A." : "(1)");
  return first === ".1" && isInFull(marker) ? marker.replace(/\.?$/, ".1$&") : first;
}
