// The diagnostics of one pane: underlined in its editor, listed below it, and counted above it.

import { announce, count, element, prose } from "./dom.js";

/** Shows `problems`, or clears the pane's if there was no reply. */
export function showProblems(pane, editor, problems) {
  const { shown = [], errors = 0, warnings = 0 } = problems ?? {};
  const underline = ({ start, end, severity }) => ({ start, end, style: severity, isPlace: true });
  editor.mark("problems", shown.map(underline));

  const items = shown.map((problem) => item(problem, editor));
  const hidden = errors + warnings - shown.length;
  if (hidden > 0) items.push(element("li", "", element("p", "", `and ${hidden} more`)));
  pane.querySelector(".problems").replaceChildren(...items);

  const counts = [errors && count(errors, "error"), warnings && count(warnings, "warning")];
  const summary = pane.querySelector(".count");
  summary.dataset.state = errors ? "error" : warnings ? "warning" : "clean";
  announce(summary, problems ? counts.filter(Boolean).join(", ") || "no errors" : "");
}

function item(problem, editor) {
  const row = (tag, place, message) =>
    element(tag, "", element("span", "place", place), element("span", "", ...prose(message)));
  const link = (remark) => {
    const button = row("button", editor.place(remark.start), remark.message);
    button.title = `${problem.severity}: ${problem.code}`;
    button.addEventListener("click", () => editor.goTo(remark));
    return button;
  };
  const help = problem.help ? [row("p", "help", problem.help)] : [];
  return element("li", problem.severity, ...[problem, ...problem.labels].map(link), ...help);
}
