// The map of the five regions of the (x1, x2) square.
"use strict";

const Regions = (() => {
  const { subscript, Plot, UNIT_TICKS } = Drawing;

  function regionPlot(label, height) {
    const plot = new Plot(label, "first draw x₁", "second draw x₂", height);
    plot.node.classList.add("map");
    return plot;
  }

  /** `drawOver` adds what lies on the tints but must not hide their names. */
  function drawRegions(plot, drawOver = () => {}) {
    plot.reset([0, 1], [0, 1], UNIT_TICKS, UNIT_TICKS);
    for (const { name, corners } of FORMULAS.regions) {
      plot.line([...corners, corners[0]], "region").style.color = `var(--${name})`;
    }
    plot.line([[0, 0], [1, 1]], "diagonal");
    drawOver();
    for (const [name, at] of FORMULAS.regionNames) {
      plot.text(at, subscript(name), "on-tint").style.stroke = `var(--${name})`;
    }
  }

  return { regionPlot, drawRegions };
})();
