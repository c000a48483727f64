// A position in the game: its exported formulas, and the picture of its G.
"use strict";

const Positions = (() => {
  const { graph, subscript, Plot, UNIT_TICKS } = Drawing;

  // On a border the first case applies, but in floats 0.1 + 3 × 0.3 falls short of 1.
  const ROUNDING = 1e-12;

  const sorted = (history) => [...history].sort((a, b) => a - b);

  /** The threshold, the best cost, and the cost of keeping x, after a history. */
  function position(n, history) {
    const turn = FORMULAS.turns[n][history.length];
    const past = sorted(history);
    return {
      threshold: turn.threshold(...past),
      value: turn.value(...past),
      keep: (x) => turn.keep(x, ...past),
    };
  }

  /** "A1", "B2" and so on, for a history that leaves two draws to come. */
  function caseName(history) {
    const { cases } = FORMULAS.lastChoice[history.length];
    return cases.find(({ margin }) => margin(...sorted(history)) >= -ROUNDING).name;
  }

  const costPlot = (height) =>
    new Plot("G against the threshold h", "threshold h", "expected rank G(h)", height);

  function drawCost(plot, history) {
    const past = sorted(history);
    const { threshold, value } = position(history.length + 2, history);
    // The window keeps its height and follows the minimum.
    const range = [value - 0.25, value + 0.75];
    const ticks = [1, 2, 3, 4, 5].map((step) => (Math.floor(5 * range[0]) + step) / 5);
    plot.reset([0, 1], range, UNIT_TICKS, ticks);
    const edges = [0, ...past, 1];
    FORMULAS.lastChoice[past.length].parabolas.forEach((parabola, gap) => {
      const cost = (h) => parabola(h, ...past);
      plot.line(graph(cost, 0, 1), "faint");
      plot.line(graph(cost, edges[gap], edges[gap + 1]), "curve");
    });
    history.forEach((x, k) => {
      // Two names lean away from each other, so that they never overlap.
      const side = k === history.indexOf(past[0]) ? "end" : "start";
      plot.mark(x, subscript(`x${k + 1}`), history.length > 1 ? side : "");
    });
    plot.dot([threshold, value], "minimum");
    plot.text([threshold, value], subscript(`h${past.length + 1}`), "", [0, 18]);
  }

  return { position, caseName, costPlot, drawCost };
})();
