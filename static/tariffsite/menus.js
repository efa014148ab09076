// A menu is a <details>, which opens with no script. This closes it on Escape, and when focus or a click goes elsewhere.

const openMenus = () => document.querySelectorAll("details:is(.menu, .more)[open]");

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  for (const menu of openMenus()) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

for (const type of ["click", "keyup"]) {
  document.addEventListener(type, (event) => {
    for (const menu of openMenus()) menu.open = menu.contains(event.target);
  });
}
