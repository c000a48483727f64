// Sets MathJax up. It breaks no lines, so a formula or a table that is too wide for a
// narrow screen is set in smaller type, as far as stays readable. After that it scrolls.
"use strict";

(() => {
  const SMALLEST = 0.7;
  const BOXES = "article :is(div.math, .pst-scrollable-table-container)";
  const article = document.querySelector("article");
  if (!article) return;

  const content = (box) => box.querySelector("table, mjx-math");
  const excess = (box) => content(box).getBoundingClientRect().width / box.clientWidth;

  function fit() {
    const all = [...document.querySelectorAll(BOXES)].filter(content);
    for (const box of all) box.style.removeProperty("--fit");
    // All are measured before any is changed, so that each round lays the page out once.
    for (let boxes = all, scale = 0.95; boxes.length && scale > SMALLEST - 0.01; scale -= 0.05) {
      boxes = boxes.filter((box) => box.clientWidth && excess(box) > 1.001);
      for (const box of boxes) box.style.setProperty("--fit", scale.toFixed(2));
    }
    // What still scrolls must be within reach of the keyboard.
    const scrolling = all.filter((box) => box.scrollWidth > box.clientWidth);
    for (const box of all) box.tabIndex = scrolling.includes(box) ? 0 : -1;
  }

  let width = article.clientWidth;
  new ResizeObserver(() => {
    if (width !== (width = article.clientWidth)) requestAnimationFrame(fit);
  }).observe(article);
  for (const solution of document.querySelectorAll("details.solution")) {
    solution.addEventListener("toggle", fit);
  }
  if (!window.MathJax) return keepingPlace(fit);

  // MathJax's speech needs files that a page from the disk may not read.
  const speaks = location.protocol !== "file:";
  if (!speaks) {
    const { explorer, collapsible, ...rest } = JSON.parse(localStorage["MathJax-Menu-Settings"] ?? "{}");
    localStorage["MathJax-Menu-Settings"] = JSON.stringify(rest);
  }

  function mendMenu() {
    const { menu } = MathJax.startup.document;
    // Its redrawing removes the formulas, and gives up if it must first wait for a file.
    const redraw = menu.rerender.bind(menu);
    menu.rerender = (start) => MathJax._.mathjax.mathjax.handleRetriesFor(() => redraw(start)).then(fit);
    if (!speaks) menu.menu.findID("Accessibility").hide();
  }

  MathJax.options.menuOptions = { settings: { inTabOrder: false } };
  MathJax.startup = {
    pageReady() {
      mendMenu();
      return keepingPlace(() => MathJax.startup.defaultPageReady().then(fit));
    },
  };
})();
