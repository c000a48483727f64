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

  function restore() {
    const stored = localStorage.getItem("code");
    const choice = ["none", "all"].includes(stored) ? stored : "mathematics";
    if (choice !== document.documentElement.dataset.code) show(choice);
  }

  restore();
  // Back may bring the page as it was left, before a choice made on another.
  addEventListener("pageshow", restore);
  control.hidden = false;
})();
