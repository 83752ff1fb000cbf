import { yaml } from "@codemirror/lang-yaml";
import { graphqlLanguageSupport } from "cm6-graphql";
import { diffLines } from "diff";
import { createEditor } from "./editor.js";
import { evaluate, pathAt } from "./evaluate.js";
import { EXAMPLES } from "./examples.js";
import { readFromUrl, saveInUrl } from "./link.js";

const byId = (id) => document.getElementById(id);
const element = (tag, textContent, className = "") =>
  Object.assign(document.createElement(tag), { textContent, className });

let timer;
function renderSoon() {
  clearTimeout(timer);
  timer = setTimeout(render, 60);
}

const onUpdate = ({ docChanged }) => docChanged && renderSoon();
const editors = {
  document: createEditor("document", graphqlLanguageSupport(), (update) => {
    onUpdate(update);
    if (update.selectionSet) showOwnPath(pathAt(update.state.doc.toString(), update.state.selection.main.head));
  }),
  plan: createEditor("plan", yaml(), onUpdate),
  schema: createEditor("schema", graphqlLanguageSupport(), onUpdate),
  from: createEditor("from", graphqlLanguageSupport(), onUpdate),
};
const inputs = { ...editors, path: byId("path") };

function render() {
  const state = Object.fromEntries(Object.entries(inputs).map(([name, { value }]) => [name, value]));
  const { result, problems, ranges = [], pathProblem, hasFrom } = evaluate(state);
  saveInUrl(state);
  byId("share").textContent = "Copy link";
  for (const part of document.querySelectorAll(".old")) part.hidden = !hasFrom;

  editors.document.showMatches(ranges);
  inputs.path.ariaInvalid = String(pathProblem?.editor === "path");
  byId("matches").className = pathProblem ? "error" : "";
  byId("matches").textContent = pathProblem?.text ?? `${ranges.length} ${ranges.length === 1 ? "match" : "matches"}`;

  for (const [name, editor] of Object.entries(editors))
    editor.showProblems(problems.filter((problem) => problem.editor === name));
  byId("problems").replaceChildren(
    ...problems.map(({ severity, text, editor, line }) =>
      element("pre", `${editor}${line ? `, line ${line}` : ""}: ${text}`, severity),
    ),
  );
  const parts = result === undefined ? [] : diffLines(state.document, result);
  const lines = parts.flatMap(({ value, added, removed }) =>
    value
      .replace(/\n$/, "")
      .split("\n")
      .map((line) => element(added ? "ins" : removed ? "del" : "span", line)),
  );
  byId("result").replaceChildren(...lines);
}

function showOwnPath(path) {
  Object.assign(byId("own-path"), { disabled: !path, textContent: path ?? "Click a node to get its path" });
}

function open(state) {
  for (const [name, input] of Object.entries(inputs)) input.value = state[name] ?? "";
  showOwnPath(undefined);
  render();
}

function openFromUrl() {
  const shared = readFromUrl();
  if (shared) byId("examples").selectedIndex = -1;
  open(shared ?? Object.values(EXAMPLES)[0]);
}

byId("examples").append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
byId("examples").addEventListener("change", ({ target }) => open(EXAMPLES[target.value]));
inputs.path.addEventListener("input", renderSoon);
byId("own-path").addEventListener("click", ({ target }) => {
  inputs.path.value = target.textContent;
  render();
});
byId("share").addEventListener("click", async ({ target }) => {
  try {
    await navigator.clipboard.writeText(location.href);
    target.textContent = "Copied";
  } catch {
    target.textContent = "Copy the address bar";
  }
});
addEventListener("hashchange", openFromUrl);
openFromUrl();
