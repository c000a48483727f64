// Plays the reader's rule with Brython, and reports the sums so far until it is ended.
"use strict";

// The reader's code sees this as robbins_lib, and has its two functions ready.
const REFEREE = `
from browser import self as page

def memoryless_thresholds(n):
    if n not in known:
        raise ValueError("n must be from 2 to 10 in this box")
    return known[n]

def memoryless_rule(n, history, x):
    return x <= memoryless_thresholds(n)[len(history)]

def show(*things, sep=" ", end="\\n", **_):
    page.show(sep.join(map(str, things)) + end)

def described(problem):
    line, trace = None, problem.__traceback__
    while trace:
        if trace.tb_frame.f_code.co_filename == "<string>":
            line = trace.tb_lineno
        trace = trace.tb_next
    words = str(problem)
    if isinstance(problem, SyntaxError):
        line, words = problem.lineno, problem.msg
    if isinstance(problem, ImportError):
        words += ". Only Python's standard library and the memoryless rule are here."
    return (f"Line {line}: " if line else "") + f"{type(problem).__name__}: {words[:300]}"

def kept(draws):
    """The index of the draw that the rule keeps, or else what went wrong."""
    try:
        if not names:
            names.update(print=show, memoryless_rule=memoryless_rule, __name__="rule")
            names.update(memoryless_thresholds=memoryless_thresholds)
            exec(page.source, names)  # Through compile, Brython garbles some code.
        if not callable(rule := names.get("rule")):
            return "The code must define a function rule(n, history, x)."
        draws = tuple(draws)
        for k in range(len(draws) - 1):
            keep = rule(len(draws), draws[:k], draws[k])
            if keep is True:
                return k
            if keep is not False:
                return f"The rule must return True or False, not {keep!r:.60}."
        return len(draws) - 1
    except BaseException as problem:
        return described(problem)

known, names = {len(row): tuple(row) for row in page.thresholds}, {}
page.kept = kept
`;

/** numpy's generator, PCG64, so that these are the games that the library plays. */
function uniform({ state, step }) {
  [state, step] = [BigInt(state), BigInt(step)];
  return () => {
    state = BigInt.asUintN(128, state * 0x2360ed051fc65da44385df649fccf645n + step);
    const [mixed, turn] = [BigInt.asUintN(64, (state >> 64n) ^ state), state >> 122n];
    return Number(BigInt.asUintN(64, (mixed >> turn) | (mixed << (64n - turn))) >> 11n) / 2 ** 53;
  };
}

const FEWEST_GAMES = 100; // With fewer, an error could not be trusted.
let printed = "";
self.show = (text) => {
  if (printed.length < 1000) postMessage({ printed: (printed += text).slice(0, 1000) });
};

self.onmessage = ({ data: { source, n, games, generator } }) => {
  importScripts("brython/brython.js");
  // The standard library is three times as large, and most rules need none of it.
  if (source.includes("import")) importScripts("brython/brython_stdlib.js");
  // Or a missing module would be looked for on the server.
  const { finders } = __BRYTHON__;
  finders.path = finders.stdlib_static = finders.VFS;
  Object.assign(self, { source, thresholds: Object.values(games).map((game) => game.thresholds) });
  __BRYTHON__.runPythonSource(REFEREE, "robbins_lib");

  const draw = uniform(generator);
  const sums = { count: 0, rank: [0, 0], behind: [0, 0] };
  for (let reported = performance.now(); ; ) {
    const draws = Array.from({ length: n }, draw);
    const index = self.kept(draws);
    if (typeof index === "string") return postMessage({ mistake: index });
    const rankOf = (kept) => 1 + draws.filter((x) => x < kept).length;
    const rank = rankOf(draws[index]);
    const behind = rank - rankOf(draws.find((x, k) => x <= games[n].thresholds[k]));
    for (const [name, score] of Object.entries({ rank, behind })) {
      sums[name] = [sums[name][0] + score, sums[name][1] + score ** 2];
    }
    if (++sums.count >= FEWEST_GAMES && performance.now() > reported + 250) {
      postMessage(sums);
      reported = performance.now();
    }
  }
};
