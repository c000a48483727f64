// The second of four draws: slide x1, and watch the two costs and the threshold.
"use strict";

(() => {
  const { html, graph, mount, slider, subscript, Plot, UNIT_TICKS } = Drawing;
  const { position, caseName } = Positions;
  const { regionPlot, drawRegions } = Regions;
  const { pieces, keepBelow, keepAbove } = FORMULAS.secondDraw;
  const HEIGHT = 255; // Both plots, the slider and the status then fit on a phone.

  const costs = new Plot(
    "The costs of keeping and of passing the second draw",
    "second draw x₂",
    "expected rank",
    HEIGHT,
  );
  const map = regionPlot("The threshold h₂ on the map of the five regions", HEIGHT);
  const first = slider("first draw x₁", 0.58, update);
  const report = html("p", { role: "status", class: "report" });
  const h2 = (x1) => position(4, [x1]).threshold;
  const beta = (k) => subscript(`β${k}`);

  function drawCosts(x1, h, side) {
    const pass = (x2) => position(4, [x1, x2]).value;
    costs.reset([0, 1], [0.9, 4.2], UNIT_TICKS, [1, 2, 3, 4]);
    if (side === "stuck") {
      costs.mark(h, "h₂ = x₁");
    } else {
      // The two names lean away from each other, so that they never overlap.
      costs.mark(x1, "x₁", side === "above" ? "end" : "start");
      costs.mark(h, "h₂", side === "above" ? "start" : "end");
    }
    costs.line(graph(keepBelow, 0, x1, 1), "curve keep");
    costs.line([[x1, keepBelow(x1)], [x1, keepAbove(x1)]], "jump keep");
    costs.line(graph(keepAbove, x1, 1, 1), "curve keep");
    costs.line(graph(pass, 0, 1), "curve pass");
    costs.dot([h, pass(h)], "threshold");
    // Both names move to the left of the jump when it comes near them.
    const [at, keep] = x1 < 0.78 ? [0.9, keepAbove] : [0.62, keepBelow];
    costs.text([at, keep(at)], "keep", "keep", [0, -17]);
    costs.text([at, pass(at)], "pass", "pass", [0, -15]);
  }

  function drawMap(x1, h, current) {
    drawRegions(map, () => {
      pieces.slice(1).forEach(({ left }, k) => map.mark(left, beta(k + 1)));
      for (const piece of pieces) {
        const kind = piece === current ? "curve current" : "curve";
        map.line(graph(h2, piece.left, piece.right, 12), kind);
      }
      // Out of the clipped group, which would halve them at x1 = 0 and 1.
      map.node.append(
        map.line([[x1, 0], [x1, h]], "column keep"),
        map.line([[x1, h], [x1, 1]], "column pass"),
      );
    });
    for (const { left } of pieces.slice(1)) map.dot([left, h2(left)], "breakpoint", 3);
    map.text([0.7, h2(0.7)], "h₂", "on-tint", [0, 15]).style.stroke = "var(--B2)";
    map.dot([x1, h], "threshold");
  }

  function update() {
    const x1 = first.get();
    const h = h2(x1);
    const k = pieces.findIndex(({ right }) => x1 <= right);
    const { side } = pieces[k];
    const [from, to] = [k ? beta(k) : 0, k + 1 < pieces.length ? beta(k + 1) : 1];
    drawCosts(x1, h, side);
    drawMap(x1, h, pieces[k]);
    report.replaceChildren(
      html("strong", {}, `Piece ${k + 1} of ${pieces.length}, from ${from} to ${to}.`),
      side === "stuck"
        ? " The threshold sticks to x₁, at the jump:"
        : ` The costs cross in ${subscript(caseName([x1, h]))}, ${side} the diagonal:`,
      ` h₂\u00a0=\u00a0${h.toFixed(3)}.`,
    );
  }

  update();
  first.row.classList.add("between");
  const plots = html("div", { class: "pair" }, costs.node, first.row, map.node);
  mount("second-draw", "Explore the second draw", plots, report);
})();
