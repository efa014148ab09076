// The sheet editor: its two views, the live preview, and saving. The server alone turns the page into sheet text and back.
import { openPage } from "./page.js";
import { form, part, report, say, withStorage } from "./parts.js";
import { ask, renewToken } from "./server.js";
import { setTabStops } from "./text-view.js";
import { addTools } from "./toolbar.js";
import { forget, keep, offerKept } from "./unsaved.js";

const PAUSE_MS = 250;
const RESEND_MS = 10000;
const VIEW_KEY = "tariffsite:text-view";

const area = part("text");
const startedFrom = form.elements.started_from;
const page = openPage(part("sheet"), changedOnPage);

let isAhead = false; // the page has edits that the text lacks
let isBehind = true; // the text has edits that the page lacks
let isLocked = false;
let isSafe = true;
let latest = 0;
let timer;

const isOnPage = () => !part("as-text").checked;

function noteUnsaved() {
  if (isLocked) return;
  const isUnsaved = isAhead || area.value !== startedFrom.value;
  if (!isUnsaved) forget();
  isSafe = !isUnsaved || keep({ text: area.value, startedFrom: startedFrom.value, document: isAhead && page.document() });
  say(isUnsaved ? "Not saved yet" : "");
}

function showState() {
  form.classList.toggle("on-page", isOnPage());
  area.readOnly = isLocked || isAhead;
  page.lock(isLocked || isBehind);
  setTabStops();
}

function show(reply, { rewritten = false } = {}) {
  if (reply.document) page.load(reply.document, { undoable: rewritten && !isBehind });
  if (isAhead || rewritten) area.value = reply.text;
  isBehind &&= !reply.document;
  isAhead = false;
  if (!isBehind) page.showLooks(reply.looks);
  showState();
}

// `fields` or a `button` ask the server to rewrite the text. Gives its reply, unless that came too late or not at all.
async function refresh(fields = undefined, button = undefined) {
  clearTimeout(timer);
  const [turn, rewritten] = [++latest, Boolean(fields || button)];
  try {
    const response = await ask({ ...fields, ...(isOnPage() && (isBehind || rewritten) && { reopen: "1" }) }, button);
    const reply = await response?.json();
    if (!reply || turn !== latest) return null;
    if (reply.refusal && (fields || reply.unread)) {
      if (!fields) report(reply.refusal, "error");
      return reply;
    }
    for (const [name, html] of Object.entries(reply.parts)) part(name).innerHTML = html;
    part("papers").ariaBusy = "false";
    const wasEdited = isAhead || rewritten;
    isBehind ||= rewritten && !reply.document;
    show(reply, { rewritten });
    if (wasEdited) noteUnsaved();
    if (button) part("changes").querySelector(`[data-line="${parseInt(button.value, 10)}"] summary`)?.focus();
    return reply;
  } catch {
    if (turn === latest) say("The preview could not be updated. Your text is still here.");
    return null;
  }
}

function changed() {
  noteUnsaved();
  latest += 1; // any reply on its way is now stale
  part("papers").ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(refresh, PAUSE_MS);
}

function changedOnPage() {
  isAhead = area.readOnly = true;
  report("");
  changed();
}

function changedAsText() {
  isBehind = true;
  changed();
}

let isSending = false;

// Every form here first makes sure of the sign-in, so that the page and its text stay put if it has expired.
async function submit(event) {
  const { target, submitter } = event;
  if (isSending === target || target.method === "dialog") return;
  event.preventDefault();
  if (isSending) return;
  if (target === form && isLocked) return part("restore").focus();
  if (target === form && !["save", "flow"].includes(submitter?.name)) return refresh(undefined, submitter);
  if (target.dataset.confirm && !confirm(target.dataset.confirm)) return;
  isSending = true;
  try {
    if (await renewToken()) {
      isSending = target;
      isSafe = true;
      target.requestSubmit(submitter);
      isSending = true; // a second click would add a new sheet twice
      latest += 1;
      clearTimeout(timer);
      return setTimeout(() => (isSending = false), RESEND_MS);
    }
  } catch {
    say("The server cannot be reached, so nothing was saved. Your text is still here.");
  }
  isSending = false;
}

function saveByKey(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key.toLowerCase() !== "s") return;
  event.preventDefault();
  part("save").click();
}

function switchView() {
  withStorage((storage) => storage.setItem(VIEW_KEY, isOnPage() ? "" : "yes"));
  showState();
  refresh();
}

function restore(kept) {
  area.value = kept.text;
  startedFrom.value = kept.startedFrom; // so that a save made meanwhile is still noticed
  if (kept.document) page.load(kept.document);
  [isAhead, isBehind] = [Boolean(kept.document), !kept.document];
  showState();
  changed();
}

function lock(locked) {
  isLocked = locked;
  showState();
}

document.addEventListener("keydown", saveByKey);
document.getElementById("content").addEventListener("submit", submit);
form.addEventListener("formdata", ({ formData }) => isAhead && formData.set("document", JSON.stringify(page.document())));
area.addEventListener("input", changedAsText);
part("as-text").addEventListener("change", switchView);
addEventListener("beforeunload", (event) => isSafe || event.preventDefault());
addTools(page, refresh);

part("as-text").checked = withStorage((storage) => storage.getItem(VIEW_KEY)) === "yes";
part("as-text").parentElement.hidden = false;
if (form.dataset.justSaved) forget(form.dataset.justSaved);
if (area.value !== startedFrom.value) say("Not saved yet");
for (const text of document.querySelectorAll(".versions pre")) {
  const mark = text.querySelector("mark");
  if (mark) text.scrollTop = mark.offsetTop - text.offsetTop - text.clientHeight / 2;
}
show(JSON.parse(part("sheet").dataset.opened));
offerKept(area.value, { lock, restore, discard: noteUnsaved });
if (part("awaited")) refresh();
