// A button with data-copy puts the text before it on the clipboard. Browsers allow that only over HTTPS or on this computer.
"use strict";

for (const button of navigator.clipboard ? document.querySelectorAll("[data-copy]") : []) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(button.previousElementSibling.textContent);
    for (const other of document.querySelectorAll("[data-copy]")) other.textContent = other === button ? "Copied" : "Copy";
  });
}
