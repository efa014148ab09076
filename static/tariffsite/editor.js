// The sheet editor: a live preview, pasting, the Tab key, and keeping what has not been saved.
"use strict";

const PAUSE_MS = 300;
const RESEND_MS = 10000;

const part = (name) => document.getElementById(`editor-${name}`);
const form = document.getElementById("editor");
const area = part("text");
const startedFrom = form.elements.started_from;
const say = (words) => (part("status").textContent = words);

// Unsaved text. The address names the filing and the sheet.

const storageKey = (path = location.pathname) => `tariffsite:${form.dataset.user}:${path}`;

function withStorage(use) {
  try {
    return use(localStorage) ?? true;
  } catch {
    return false; // switched off, or full
  }
}

const forget = (path) => withStorage((storage) => storage.removeItem(storageKey(path)));
let isSafe = true;

function keep() {
  const isUnsaved = area.value !== startedFrom.value;
  const kept = JSON.stringify({ text: area.value, startedFrom: startedFrom.value, at: Date.now() });
  if (!isUnsaved) forget();
  isSafe = !isUnsaved || withStorage((storage) => storage.setItem(storageKey(), kept));
  say(isUnsaved ? "Not saved yet" : "");
}

function offerKept() {
  const kept = withStorage((storage) => JSON.parse(storage.getItem(storageKey())));
  if (typeof kept.text !== "string" || kept.text === area.value) return;
  const showOffer = (shown) => {
    part("kept").hidden = !shown;
    area.readOnly = shown; // typing would replace what was kept
  };
  part("kept").querySelector("time").textContent = new Date(kept.at).toLocaleString([], { dateStyle: "long", timeStyle: "short" });
  showOffer(true);
  part("restore").onclick = () => {
    showOffer(false);
    area.value = kept.text;
    startedFrom.value = kept.startedFrom; // so that a save made meanwhile is still noticed
    changed();
  };
  part("discard").onclick = () => {
    showOffer(false);
    keep();
  };
}

// The server

async function renewToken() {
  const response = await fetch(form.dataset.tokenUrl, { redirect: "manual", cache: "no-store" });
  if (response.status >= 500) throw new Error(response.statusText);
  const reply = response.ok ? await response.json() : {};
  const isSignedIn = reply.user === form.dataset.user;
  part("signed-out").hidden = isSignedIn;
  if (isSignedIn) document.getElementsByName("csrfmiddlewaretoken").forEach((field) => (field.value = reply.token));
  else part("signed-out").scrollIntoView({ block: "nearest" });
  return isSignedIn;
}

let latest = 0;
let timer;

async function refresh(button) {
  clearTimeout(timer);
  const turn = ++latest;
  const ask = () => {
    const body = new FormData(form, button);
    body.set("live", "1");
    body.delete("form_id"); // a preview stores nothing, so it may be repeated
    return fetch(form.action, { method: "POST", body, redirect: "manual" });
  };
  try {
    let response = await ask();
    if (response.status === 403 || response.type === "opaqueredirect") {
      if (!(await renewToken())) return;
      response = await ask();
    }
    const reply = await response.json();
    if (turn !== latest) return;
    part("signed-out").hidden = true;
    for (const [name, html] of Object.entries(reply.parts)) part(name).innerHTML = html;
    part("papers").ariaBusy = "false";
    if (button) {
      area.value = reply.text;
      keep();
      part("changes").querySelector(`[data-line="${parseInt(button.value, 10)}"] summary`)?.focus();
    }
  } catch {
    if (turn === latest) say("The preview could not be updated. Your text is still here.");
  }
}

// Tab stops are as far apart as the widest table allows, so that its columns line up.
function setTabStops() {
  const columns = area.value.split("\n").reduce((most, line) => Math.max(most, line.split("\t").length), 1);
  area.style.tabSize = `min(12rem, ${Math.floor(area.clientWidth / columns)}px)`;
}

function changed() {
  keep();
  setTabStops();
  latest += 1; // any reply on its way is now stale
  part("papers").ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(refresh, PAUSE_MS);
}

let isSending = false;

// Every form here first makes sure of the sign-in, so that the page and its text stay put if it has expired.
async function submit(event) {
  const { target, submitter } = event;
  if (isSending === target) return;
  event.preventDefault();
  if (isSending) return;
  if (target === form && area.readOnly) return part("restore").focus();
  if (target === form && !["save", "flow"].includes(submitter?.name)) return refresh(submitter);
  if (target.dataset.confirm && !confirm(target.dataset.confirm)) return;
  isSending = true;
  try {
    if (await renewToken()) {
      isSending = target;
      isSafe = true;
      target.requestSubmit(submitter);
      isSending = true; // a second click would add a new sheet twice
      return setTimeout(() => (isSending = false), RESEND_MS);
    }
  } catch {
    say("The server cannot be reached, so nothing was saved. Your text is still here.");
  }
  isSending = false;
}

// Typing

function type(text) {
  // execCommand alone keeps the browser's undo history.
  if (!document.execCommand("insertText", false, text)) {
    area.setRangeText(text, area.selectionStart, area.selectionEnd, "end");
    changed();
  }
}

function paste(event) {
  const html = event.clipboardData.getData("text/html");
  if (!html || area.readOnly) return;
  let { text, droppedSymbols } = sheetTextOf(html, form.dataset.letters);
  if (!text) return;
  event.preventDefault();
  if (text.includes("\n")) {
    if (/[^\n]$/.test(area.value.slice(0, area.selectionStart))) text = `\n${text}`;
    if (/^[^\n]/.test(area.value.slice(area.selectionEnd))) text += "\n";
  } else {
    const plain = event.clipboardData.getData("text/plain"); // a few words keep the spaces around them
    text = `${plain.startsWith(" ") ? " " : ""}${text}${plain.endsWith(" ") ? " " : ""}`;
  }
  type(text);
  if (droppedSymbols) say("Not saved yet. The pasted margin symbols were left out.");
}

// Tab types a tab only for someone at work in the text: one who is just passing through goes on.
let isAtWork = false;

function press(event) {
  if (event.key === "Tab") {
    if (!isAtWork || event.shiftKey || area.readOnly) return;
    event.preventDefault();
    type("\t");
  } else if (event.key !== "Shift") {
    isAtWork = event.key !== "Escape";
  }
}

function saveByKey(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key.toLowerCase() !== "s") return;
  event.preventDefault();
  part("save").click();
}

document.addEventListener("keydown", saveByKey);
area.addEventListener("input", changed);
area.addEventListener("paste", paste);
area.addEventListener("keydown", press);
area.addEventListener("click", () => (isAtWork = true));
area.addEventListener("blur", () => (isAtWork = false));
document.getElementById("content").addEventListener("submit", submit);
addEventListener("beforeunload", (event) => isSafe || event.preventDefault());

part("keys").hidden = false;
if (form.dataset.justSaved) forget(form.dataset.justSaved);
if (area.value !== startedFrom.value) say("Not saved yet");
for (const text of document.querySelectorAll(".versions pre")) {
  const mark = text.querySelector("mark");
  if (mark) text.scrollTop = mark.offsetTop - text.offsetTop - text.clientHeight / 2;
}
setTabStops();
offerKept();
if (part("awaited")) refresh();
