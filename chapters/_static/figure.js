// Opens a figure large. The browser's own dialog holds the focus, and gives it back.
"use strict";

(() => {
  const dialog = document.createElement("dialog");
  dialog.className = "enlarged";
  dialog.ariaLabel = "Enlarged figure";
  // The picture takes the focus, so that the arrow keys scroll it.
  dialog.innerHTML = '<div tabindex="0"><img></div><button type="button">Close</button>';
  dialog.addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => dialog.remove());
  // Sphinx would turn the page on an arrow key.
  dialog.addEventListener("keydown", (event) => event.stopPropagation());

  function enlarge(picture) {
    const [small, large] = [picture, dialog].map((box) => box.querySelector("img"));
    large.src = picture.querySelector("source:not([media])")?.srcset ?? small.src;
    large.alt = small.alt;
    large.style = picture.style.cssText;
    document.body.append(dialog);
    dialog.showModal();
  }

  const pictures = document.querySelectorAll("article picture");
  document.querySelectorAll(".figure-tools button").forEach((button, k) => {
    button.hidden = false;
    for (const opener of [button, pictures[k]]) {
      opener.addEventListener("click", () => enlarge(pictures[k]));
    }
  });
})();
