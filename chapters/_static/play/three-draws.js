// Three draws: slide x1, and watch G and its minimum.
"use strict";

(() => {
  const { html, graph, mount, slider, Plot, UNIT_TICKS } = Drawing;
  const { position, caseName, costPlot, drawCost } = Positions;
  const CASES = {
    B2: ["above", "a vertex, to the right of the corner"],
    A1: ["stuck", "the corner itself"],
    B1: ["below", "a vertex, to the left of the corner"],
  };

  const cost = costPlot();
  const track = new Plot("The threshold h₂ against x₁", "first draw x₁", "threshold h₂");
  const first = slider("first draw x₁", 0.15, update);
  const report = html("p", { role: "status", class: "report between" });
  const h2 = (x1) => position(3, [x1]).threshold;

  function drawTrack(x1) {
    track.reset([0, 1], [0, 1], UNIT_TICKS, UNIT_TICKS);
    for (const { at, name } of FORMULAS.threeDrawEdges) track.mark(at, name);
    const edges = [0, ...FORMULAS.threeDrawEdges.map(({ at }) => at), 1];
    edges.slice(1).forEach((right, piece) => {
      const middle = (edges[piece] + right) / 2;
      track.line(graph(h2, edges[piece], right), "curve");
      track.text([middle, 0.93], CASES[caseName([middle])][0]);
    });
    track.dot([x1, h2(x1)], "minimum");
  }

  function update() {
    const history = [first.get()];
    const { threshold, value } = position(3, history);
    const [name, place] = CASES[caseName(history)];
    drawCost(cost, history);
    drawTrack(first.get());
    report.replaceChildren(
      html("strong", {}, `Case “${name}”.`),
      ` The minimum is ${place}: h₂\u00a0=\u00a0${threshold.toFixed(3)},`,
      ` for an expected rank of ${value.toFixed(3)}.`,
    );
  }

  update();
  const plots = html("div", { class: "pair" }, cost.node, report, track.node);
  mount("three-draws", "Explore three draws", first.row, plots);
})();
