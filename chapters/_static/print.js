// What print.css cannot do alone: unfold the solutions, and measure what is too wide.
(() => {
  // A4 less the margins and padding in print.css. Letter paper is wider.
  const PAPER = "179mm";
  let undo = [];

  function unfold(solution) {
    solution.open = true;
    undo.push(() => (solution.open = false));
  }

  function room(item) {
    let box = item.parentElement;
    while (getComputedStyle(box).display.startsWith("inline")) box = box.parentElement;
    const { paddingLeft, paddingRight } = getComputedStyle(box);
    return box.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight);
  }

  // The browser still has the screen's layout, so try the paper's width on it.
  function tooWide(article) {
    const trial = new CSSStyleSheet();
    trial.replaceSync(`
      .bd-article { padding: 0 !important; width: ${PAPER} !important; }
      .bd-article * { --fit: 1 !important; }
      .bd-article :is(div, p, li) mjx-container { font-size: 110% !important; }
      .bd-article mjx-assistive-mml { display: none !important; }`);
    document.adoptedStyleSheets.push(trial);
    const zooms = [...article.querySelectorAll("table, mjx-container:not(table *)")].map(
      (item) => [item, room(item) / Math.max(item.scrollWidth, item.offsetWidth)],
    );
    document.adoptedStyleSheets.pop();
    return zooms.filter(([, zoom]) => zoom > 0 && zoom < 0.998);
  }

  function shrink([item, zoom]) {
    const style = item.getAttribute("style");
    // Small type does not scale exactly.
    item.setAttribute("style", `--print-zoom: ${0.98 * zoom}; ${style ?? ""}`);
    undo.push(() =>
      style === null ? item.removeAttribute("style") : item.setAttribute("style", style),
    );
  }

  addEventListener("beforeprint", () => {
    const article = document.querySelector(".bd-article");
    if (!article || undo.length) return;
    const place = { left: scrollX, top: scrollY };
    undo.push(() => scrollTo(place));
    article.querySelectorAll("details.solution:not([open])").forEach(unfold);
    tooWide(article).forEach(shrink);
  });

  addEventListener("afterprint", () => {
    undo.reverse().forEach((step) => step());
    undo = [];
  });
})();
