// The front page's game: keep or pass, then see what the best rule would have done.
"use strict";

(() => {
  const { html, mount, Plot, UNIT_TICKS } = Drawing;
  const { position } = Positions;
  const SIZES = Object.keys(FORMULAS.turns).map(Number);

  const board = new Plot("The draws of this game", "draw", "value", 230);
  const chart = new Plot("Your running average", "games played", "average rank", 230);
  const prompt = html("p", { role: "status", class: "prompt" });
  const [keep, pass, again, reset] = ["Keep", "Pass", "Play again", "Reset the score"].map((words) =>
    html("button", { type: "button" }, words),
  );
  const buttons = html("div", { class: "buttons" }, keep, pass, again);
  const reasons = html("ol", { class: "reasons", "aria-live": "polite" });
  const score = html("p", { class: "score" });

  let results = Object.fromEntries(SIZES.map((size) => [size, []]));
  let n = 4; // As in the still picture that the game replaces.
  let draws, current, over;

  const rank = (k) => 1 + draws.filter((x) => x < draws[k]).length;
  const before = (k) => position(n, draws.slice(0, k));
  const bestStop = () => draws.findIndex((x, k) => x <= before(k).threshold);
  const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;
  const shown = (x) => x.toFixed(3);

  /** With as many places as it takes to tell the two apart. */
  function shownApart(a, b) {
    let places = 3;
    while (places < 12 && a.toFixed(places) === b.toFixed(places)) places += 1;
    return [a.toFixed(places), b.toFixed(places)];
  }

  function deal() {
    draws = Array.from({ length: n }, () => Math.random());
    current = 0;
    over = false;
    render();
  }

  function resume() {
    const left = tabMemory.read("game");
    if (left) ({ results, n, draws, current, over } = left);
    if (draws) render();
    else deal();
  }

  function choose(keeping) {
    if (!keeping) current += 1;
    over = keeping || current === n - 1;
    if (over) results[n].push({ yours: rank(current), best: rank(bestStop()) });
    render();
    if (over) again.focus({ preventScroll: true });
  }

  function reason(k) {
    const x = draws[k];
    if (k === n - 1) return [`${shown(x)} is the last draw, and must be kept.`];
    const { threshold, keep: costOfKeeping } = before(k);
    const verb = x <= threshold ? "keep" : "pass";
    const yours = k === current ? "keep" : "pass";
    const [draw, limit] = shownApart(x, threshold);
    const [ifKept, ifPassed] = shownApart(costOfKeeping(x), before(k + 1).value);
    const side = draw === limit ? "at" : verb === "keep" ? "under" : "over";
    return [
      `${draw} is ${side} the threshold ${limit}. Your expected rank is ${ifKept} if you `,
      `keep it and ${ifPassed} if you pass, so `,
      html("strong", { class: verb }, verb),
      k > current ? "." : yours === verb ? ", as you did." : "; you did not.",
    ];
  }

  function drawBoard() {
    const numbers = draws.map((_, k) => k + 1);
    board.reset([0.5, n + 0.5], [0, 1], numbers, UNIT_TICKS);
    draws.forEach((x, k) => {
      if (!over && k > current) return board.text([k + 1, 0.5], "?", "unseen");
      if (over && k <= Math.max(current, bestStop())) {
        const { threshold } = before(k);
        board.line([[k + 1, 0], [k + 1, threshold]], "bar keep");
        board.line([[k + 1, threshold], [k + 1, 1]], "bar pass");
      }
      const kind = k < current ? "pass" : k > current ? "unseen" : over ? "keep" : "";
      board.dot([k + 1, x], kind, k === current ? 7 : 5);
      board.text([k + 1, x], shown(x), "", [0, x < 0.5 ? -16 : 17]);
      if (over) board.text([k + 1, 1], `rank ${rank(k)}`, kind, [0, -14]);
    });
  }

  function drawScore() {
    const games = results[n];
    const { value } = position(n, []);
    let total = 0;
    const averages = games.map(({ yours }, i) => [i + 1, (total += yours) / (i + 1)]);
    const right = 10 * Math.ceil((games.length + 1) / 10);
    const top = Math.ceil(averages.reduce((most, [, y]) => Math.max(most, y), 2));
    const ranks = Array.from({ length: top }, (_, i) => i + 1);
    chart.reset([0, right], [0.9, top + 0.1], [0, right / 2, right], ranks);
    chart.line([[0, value], [right, value]], "faint");
    chart.text([right, value], `v(${n})`, "end", [0, 12]);
    const target = `The best possible long-run average is v(${n}) = ${shown(value)}.`;
    if (!games.length) return score.replaceChildren(target);
    chart.line(averages, "curve");
    chart.dot(averages.at(-1), "", 4);
    chart.text(averages.at(-1), "you", "", [0, -13]);
    const [yours, best] = ["yours", "best"].map((who) => mean(games.map((g) => g[who])));
    score.replaceChildren(
      `After ${games.length} game${games.length > 1 ? "s" : ""} you average `,
      `${yours.toFixed(2)}, and the best rule ${best.toFixed(2)} on the same draws. `,
      target,
    );
  }

  function render() {
    tabMemory.write("game", { results, n, draws, current, over });
    sizes[SIZES.indexOf(n)].control.checked = true;
    keep.disabled = pass.disabled = over;
    again.disabled = !over;
    const best = bestStop();
    prompt.textContent = over
      ? `You kept draw ${current + 1}: rank ${rank(current)}. ` +
        (best === current
          ? "The best rule keeps the same draw."
          : `The best rule keeps draw ${best + 1}: rank ${rank(best)}.`)
      : `Draw ${current + 1} of ${n} is ${shown(draws[current])}. Keep it, or pass?`;
    const explained = over ? draws.slice(0, Math.max(current, best) + 1) : [];
    reasons.replaceChildren(...explained.map((_, k) => html("li", {}, ...reason(k))));
    drawBoard();
    drawScore();
  }

  const sizes = SIZES.map((size) => {
    const input = html("input", { type: "radio", name: "draws", autocomplete: "off" });
    input.addEventListener("change", () => {
      n = size;
      deal();
    });
    return html("label", {}, input, `${size} draws`);
  });
  keep.className = "keep";
  pass.className = "pass";
  keep.addEventListener("click", () => choose(true));
  // The second half of a double click would pass a draw that nobody has seen.
  pass.addEventListener("click", ({ detail: clicks }) => {
    if (clicks < 2) choose(false);
  });
  again.addEventListener("click", () => {
    deal();
    keep.focus({ preventScroll: true });
  });
  reset.className = "reset";
  reset.addEventListener("click", () => {
    results[n] = [];
    deal();
  });
  // The focus moves from button to button, so a key that is held would play on.
  buttons.addEventListener("keydown", (event) => {
    if (event.repeat && event.key === "Enter") event.preventDefault();
  });

  resume();
  // Back may bring the page as it was left, before games played on a later visit.
  addEventListener("pageshow", resume);
  mount(
    "game",
    "Play the game",
    html("div", { class: "sizes", role: "radiogroup", "aria-label": "Length" }, ...sizes),
    html(
      "div",
      { class: "pair game" },
      board.node,
      html("div", { class: "between" }, buttons, prompt, reasons),
      chart.node,
    ),
    score,
    reset,
  );
})();
