// The editor's elements, and the line that tells its state.

export const part = (name) => document.getElementById(`editor-${name}`);
export const form = document.getElementById("editor");
export const say = (words) => (part("status").textContent = words);

// The outcome of a tool, which stays until the next edit.
export function report(words, kind = "") {
  part("said").textContent = words;
  part("said").className = `notice ${kind}`;
}

export function withStorage(use) {
  try {
    return use(localStorage) ?? true;
  } catch {
    return false; // switched off, or full
  }
}
