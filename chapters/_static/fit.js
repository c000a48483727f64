// MathJax breaks no lines. So a formula or a table that is too wide for a narrow screen
// is set in smaller type, as far as stays readable. After that it scrolls.
"use strict";

(() => {
  const SMALLEST = 0.7;
  const BOXES = "article :is(div.math, .pst-scrollable-table-container)";

  const content = (box) => box.querySelector("table, mjx-math");
  const excess = (box) => content(box).getBoundingClientRect().width / box.clientWidth;

  function fit() {
    let boxes = [...document.querySelectorAll(BOXES)].filter(content);
    for (const box of boxes) box.style.removeProperty("--fit");
    // All are measured before any is changed, so that each round lays the page out once.
    for (let scale = 0.95; boxes.length && scale > SMALLEST - 0.01; scale -= 0.05) {
      boxes = boxes.filter((box) => box.clientWidth && excess(box) > 1.001);
      for (const box of boxes) box.style.setProperty("--fit", scale.toFixed(2));
    }
  }

  addEventListener("load", async () => {
    const article = document.querySelector("article");
    if (!article) return;
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    fit();
    let width = article.clientWidth;
    new ResizeObserver(() => {
      if (width !== (width = article.clientWidth)) requestAnimationFrame(fit);
    }).observe(article);
    for (const solution of document.querySelectorAll("details.solution")) {
      solution.addEventListener("toggle", fit);
    }
    // A link's target has moved since the browser went to it. After Back or a reload,
    // though, the reader's own place counts.
    if (performance.getEntriesByType("navigation")[0]?.type === "navigate") {
      document.querySelector(":target")?.scrollIntoView();
    }
  });
})();
