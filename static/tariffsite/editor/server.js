// Requests that store nothing. Each makes sure of the sign-in, so that the page and its text stay put if it has expired.
import { form, part } from "./parts.js";

export async function renewToken() {
  const response = await fetch(form.dataset.tokenUrl, { redirect: "manual", cache: "no-store" });
  if (response.status >= 500) throw new Error(response.statusText);
  const reply = response.ok ? await response.json() : {};
  const isSignedIn = reply.user === form.dataset.user;
  part("signed-out").hidden = isSignedIn;
  if (isSignedIn) document.getElementsByName("csrfmiddlewaretoken").forEach((field) => (field.value = reply.token));
  else part("signed-out").scrollIntoView({ block: "nearest" });
  return isSignedIn;
}

// The reply to the form with these fields added, or null if the person has to sign in again.
export async function ask(fields = {}, button = undefined) {
  const send = () => {
    const body = new FormData(form, button);
    for (const [name, value] of Object.entries({ live: "1", ...fields })) body.set(name, value);
    body.delete("form_id"); // nothing is stored, so it may be repeated
    return fetch(form.action, { method: "POST", body, redirect: "manual" });
  };
  let response = await send();
  if (response.status === 403 || response.type === "opaqueredirect") {
    if (!(await renewToken())) return null;
    response = await send();
  }
  if (!response.ok) throw new Error(response.statusText);
  part("signed-out").hidden = true;
  return response;
}
