// What every form that posts gets: a double click sends it once, Back keeps its id, and typing outlives another button.
"use strict";

(() => {
  const DOUBLE_CLICK_MS = 1000;
  const TYPED = "tariffsite:typed";
  const posting = () => [...document.querySelectorAll("form[method=post i]")];
  const nameOf = (form) => `${form.getAttribute("action") ?? ""} ${[...form.elements].map((field) => field.name)}`;
  // Forms of one kind, such as a waiver for each finding, differ only in a hidden field or a button's value.
  const keyOf = (form) => `${nameOf(form)} ${[...form.querySelectorAll("button[value], input[name=sheet]")].map((field) => field.value)}`;

  const typeable = (form) => [...form.elements].filter((field) => field.name && field.matches("textarea, select, input:is([type=text], [type=date], [type=number])"));
  const shownValue = (field) => field.defaultValue ?? ([...field.options].find((option) => option.defaultSelected) ?? field.options[0])?.value;

  function keepTyping(sent) {
    const fields = posting().filter((form) => !form.matches(".editor, .credentials")).flatMap((form) =>
      typeable(form)
        .filter((field) => field.value !== shownValue(field))
        .map((field) => ({ form: keyOf(form), name: field.name, shown: shownValue(field), typed: field.value, wasSent: form === sent })),
    );
    sessionStorage.setItem(TYPED, JSON.stringify({ path: location.pathname, fields }));
  }

  function restoreTyping() {
    const kept = JSON.parse(sessionStorage.getItem(TYPED));
    sessionStorage.removeItem(TYPED);
    const wasRefused = document.querySelector(".messagelist .error");
    for (const { form, name, shown, typed, wasSent } of kept?.path === location.pathname ? kept.fields : []) {
      const field = posting().find((each) => keyOf(each) === form)?.elements[name];
      if (!field || shownValue(field) !== shown || (wasSent && !wasRefused)) continue;
      field.value = typed;
      field.closest("details")?.setAttribute("open", "");
    }
  }

  // Back fetches the page anew, with new ids. The server knows a repeat only by the id that was sent.
  function restoreId() {
    const sent = history.state?.sent;
    if (!sent || performance.getEntriesByType("navigation")[0]?.type !== "back_forward") return;
    const id = posting().find((form) => keyOf(form) === sent.form)?.elements.form_id;
    if (id) id.value = sent.id;
  }

  let last = {};
  addEventListener("submit", (event) => {
    const form = event.target;
    if (event.defaultPrevented || !form.elements.form_id) return;
    const answers = String(new URLSearchParams(new FormData(form, event.submitter)));
    if (last.answers === answers && event.timeStamp - last.at < DOUBLE_CLICK_MS) return event.preventDefault();
    last = { answers, at: event.timeStamp };
    history.replaceState({ ...history.state, sent: { form: keyOf(form), id: form.elements.form_id.value } }, "");
    try {
      keepTyping(form);
    } catch {
      // Storage is switched off, or full.
    }
  });

  // So that a file over its limit is refused before it is sent.
  addEventListener("change", ({ target }) => {
    const most = Number(target.dataset?.mostBytes);
    if (!most) return;
    const tooLarge = [...target.files].some((file) => file.size > most);
    target.setCustomValidity(tooLarge ? `A file may be up to ${most / 2 ** 20} MB.` : "");
    target.reportValidity();
  });

  restoreId();
  try {
    restoreTyping();
  } catch {
    // Storage is switched off.
  }
})();
