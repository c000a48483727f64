// The switch under a chapter's title. The choice lasts from page to page.
"use strict";

(() => {
  const control = document.querySelector(".code-switch");
  if (!control) return;

  function show(choice) {
    document.documentElement.dataset.code = choice;
    control.querySelector(`[value=${choice}]`).checked = true;
    for (const cell of document.querySelectorAll("details.code")) {
      cell.open = choice === "all" || (choice !== "none" && cell.matches(".maths"));
    }
  }

  control.addEventListener("change", ({ target }) => {
    show(target.value);
    localStorage.setItem("code", target.value);
  });
  const stored = localStorage.getItem("code");
  show(["none", "all"].includes(stored) ? stored : "mathematics");
  control.hidden = false;
})();
