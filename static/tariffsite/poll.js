// While the element #live carries data-poll, fetch the page again and show what has changed.
"use strict";

const LONGEST_PAUSE_MS = 5000;
const LONGEST_LOAD_MS = 30000; // a download fires beforeunload too, and the page then stays
let pause = 700;
let leavingUntil = 0;

// A reload would cancel the link or the form that is loading.
addEventListener("beforeunload", () => (leavingUntil = Date.now() + LONGEST_LOAD_MS));

async function poll() {
  const live = document.getElementById("live");
  if (!live || !("poll" in live.dataset)) return;
  try {
    const response = await fetch(location.href, { cache: "no-store" });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const fresh = page.getElementById("live");
    const typing = [...document.querySelectorAll("textarea")].some((box) => box.value !== box.defaultValue);
    if (response.status < 500 && !(fresh && "poll" in fresh.dataset) && !typing && Date.now() > leavingUntil) {
      location.reload(); // the job has ended, or the sign-in has
      return;
    }
    if (fresh && !typing && fresh.textContent !== live.textContent && !live.contains(document.activeElement)) {
      live.replaceChildren(...fresh.childNodes);
    }
  } catch {
    // The server may be restarting: ask again.
  }
  pause = Math.min(pause * 1.1, LONGEST_PAUSE_MS);
  setTimeout(poll, pause);
}

setTimeout(poll, pause);
