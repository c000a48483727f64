// Runs _ext/referee.py in Pyodide, away from the page, which can end it at any time.
import { loadPyodide } from "./pyodide/pyodide.mjs";

self.onmessage = async ({ data: { referee, ...task } }) => {
  // Pyodide only logs a file that fails to arrive, and then waits for ever.
  console.warn = console.error = (...words) => postMessage({ failure: words.join(" ") });
  try {
    const python = await loadPyodide();
    const names = python.toPy({ __name__: "referee" });
    python.runPython(referee, { globals: names });
    names.get("main")(JSON.stringify(task), (news) => postMessage(JSON.parse(news)));
  } catch (problem) {
    postMessage({ failure: String(problem) });
  }
};
