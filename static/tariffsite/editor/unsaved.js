// The copy of unsaved work that the browser keeps. The address names the filing and the sheet.
import { form, part, withStorage } from "./parts.js";

const storageKey = (path = location.pathname) => `tariffsite:${form.dataset.user}:${path}`;

export const forget = (path) => withStorage((storage) => storage.removeItem(storageKey(path)));

// `work` has the text, the text that it was started from, and the page's document while the server has yet to see it.
export const keep = (work) => withStorage((storage) => storage.setItem(storageKey(), JSON.stringify({ ...work, at: Date.now() })));

export function offerKept(text, { lock, restore, discard }) {
  const kept = withStorage((storage) => JSON.parse(storage.getItem(storageKey())));
  if (typeof kept.text !== "string" || (kept.text === text && !kept.document)) return;
  const showOffer = (shown) => {
    part("kept").hidden = !shown;
    lock(shown); // typing would replace what was kept
  };
  part("kept").querySelector("time").textContent = new Date(kept.at).toLocaleString([], { dateStyle: "long", timeStyle: "short" });
  showOffer(true);
  part("restore").onclick = () => {
    showOffer(false);
    restore(kept);
  };
  part("discard").onclick = () => {
    showOffer(false);
    discard();
  };
}
