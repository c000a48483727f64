// A box in which the reader writes a rule. own-rule-worker.js plays it.
"use strict";

(() => {
  const { html, mount } = Drawing;
  const { start, code, saved, remember } = RuleEditor;
  const { best, referee, thresholds, generator } = FORMULAS.ownRule;
  const WORKER = new URL("own-rule-worker.js", document.currentScript.src);

  const size = html("select", { autocomplete: "off" }, ...Object.keys(best).map((n) => html("option", {}, n)));
  const [run, stop] = ["Run", "Stop"].map((name) => html("button", { type: "button" }, name));
  const status = html("p", { role: "status" });
  const scores = html("dl", { class: "scores" });
  const printed = html("pre", { hidden: "" });
  let worker = null;
  let isPlaying = false;

  /** As the library works it out and prints it, with its allowance for unseen ranks. */
  function average([sum, squares], games, n) {
    const mean = sum / games;
    const scatter = Math.sqrt(Math.max(squares / games - mean ** 2, 0) / (games - 1));
    const error = Math.hypot(scatter, (2 * (n - 1)) / games);
    const places = Math.max(0, -Math.floor(Math.log10(error)));
    const shown = Math.ceil(error * 10 ** places - 1e-9) / 10 ** places;
    return `${Number(mean.toFixed(places)).toFixed(places)} ± ${shown.toFixed(places)}`;
  }

  function showScores(n, { games, rank, behind }) {
    const rows = [
      ["Your average rank", average(rank, games, n)],
      [`The best possible, v(${n})`, best[n].toFixed(4)],
      ["Behind the memoryless rule", average(behind, games, n)],
      ["Games played", games.toLocaleString("en")],
    ];
    scores.replaceChildren(...rows.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));
  }

  function end(message) {
    if (worker) {
      worker.onmessage = null; // Its last news may be on the way already.
      worker.terminate();
    }
    [worker, isPlaying] = [null, false];
    status.textContent = message;
  }

  function discard(message) {
    end(message);
    scores.replaceChildren();
  }

  function hear(n, news) {
    if (news.name) {
      isPlaying = true;
      status.textContent = `Playing “${news.name}”. The errors shrink until you press Stop.`;
    }
    if (news.printed) Object.assign(printed, { hidden: false, textContent: news.printed });
    if (news.games) showScores(n, news);
    if (news.mistake) discard(news.mistake);
    if (news.failure) discard(`Python could not run. Check the connection, and try again. (${news.failure.slice(0, 200)})`);
  }

  function begin() {
    if (location.protocol === "file:") {
      return end("A page opened from disk cannot run Python. Use make serve, and open it there.");
    }
    const n = Number(size.value);
    discard("Starting Python. The first time, that is a download of up to 14 MB.");
    printed.hidden = true;
    worker = new Worker(WORKER, { type: "module" });
    worker.onerror = (event) => {
      event.preventDefault();
      hear(n, { failure: event.message ?? "a script did not load" });
    };
    worker.onmessage = ({ data }) => hear(n, data);
    worker.postMessage({ source: code.value, n, referee, thresholds, generator });
  }

  /** A score stands only under the rule and the n that earned it. */
  function outdate() {
    if (!worker && !scores.firstChild) return;
    discard("Changed. Press Run for a new score.");
    printed.hidden = true;
  }

  start.addEventListener("change", outdate);
  size.addEventListener("change", outdate);
  size.addEventListener("change", () => remember({ n: size.value }));
  code.addEventListener("input", outdate);
  code.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) begin();
  });
  run.addEventListener("click", begin);
  stop.addEventListener("click", () => {
    if (!worker) return;
    end(isPlaying && !scores.firstChild ? "Stopped before any score. Does a loop never end?" : "Stopped.");
  });

  size.value = saved.n;
  mount(
    "own-rule",
    "Write a rule, and score it",
    html("div", { class: "sizes" }, html("label", {}, "Start from ", start), html("label", {}, "Draws, n ", size)),
    code,
    html("div", { class: "buttons" }, run, stop),
    status,
    scores,
    printed,
  );
})();
