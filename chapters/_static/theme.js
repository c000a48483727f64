// Two things that the theme leaves undone.
"use strict";

document.addEventListener("click", (event) => {
  // A copy button has replaced its icon by now, so the target may be gone.
  const through = (selector) => event.composedPath().find((node) => node.matches?.(selector));
  // Copying takes the focus to a hidden box, and removes the box.
  through(".copybtn")?.focus();
  // On a phone the contents would stay open over the section that was chosen.
  if (through(".bd-sidebar-primary a, .bd-sidebar-secondary a")) {
    for (const drawer of document.querySelectorAll("input.sidebar-toggle")) drawer.checked = false;
  }
});
