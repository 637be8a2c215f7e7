// Shows one step of a trace at a time. All text goes in as text, never as HTML.

/**
 * @typedef {object} Step The parser just before an action.
 * @property {number | null} top The node on top of the stack.
 * @property {number} at The next word of the input.
 * @property {string} action
 * @property {boolean} isError
 * @property {number | null} cell
 * @property {number | null} production
 *
 * @typedef {object} TreeNode A symbol on the stack, and in the tree. They come in source order.
 * @property {string} name
 * @property {string} detail What is known of it once it has left the stack.
 * @property {boolean} isToken
 * @property {number} depth
 * @property {number | null} below The node under it on the stack.
 * @property {number | null} left The step that takes it off the stack.
 *
 * @typedef {{ title: string, anchor: string, productions: number[], isSynch: boolean }} Cell
 * @typedef {{ words: string[], productions: string[], nodes: TreeNode[], cells: Cell[], steps: Step[] }} Trace
 */

/** A panel shows this many lines on each side of the current one, so a long input stays quick. */
const WINDOW = 150;

/** @type {Trace} */
let trace;
let last = 0;
let current = 0;

/** @type {[string, string, () => number][]} Each button, its key and the step that it goes to. */
const moves = [
  ["first", "Home", () => 0],
  ["back", "ArrowLeft", () => current - 1],
  ["forward", "ArrowRight", () => current + 1],
  ["last", "End", () => last],
];

/**
 * Brings the stepper that is now in the page to life.
 * @param {GlobalEventHandlers} keyboard Where its keys are taken.
 * @param {boolean} resumes It has the same trace as the last one, and goes on at the same step.
 */
export function mountStepper(keyboard, resumes = false) {
  trace = JSON.parse(element("trace").textContent ?? "");
  last = trace.steps.length - 1;
  for (const [id, , target] of moves) {
    element(id).addEventListener("click", () => show(target()));
  }
  slider().max = String(last);
  slider().addEventListener("input", () => show(slider().valueAsNumber));
  keyboard.addEventListener("keydown", stepByKey);
  show(resumes ? current : 0);
}

/** @param {KeyboardEvent} event */
function stepByKey(event) {
  const move = moves.find(([, key]) => key === event.key);
  const { top, bottom } = element("stepper").getBoundingClientRect();
  const isModified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  // Further down the page, the same keys scroll.
  if (move && !isModified && bottom > 100 && top < innerHeight) {
    event.preventDefault();
    show(move[2]());
  }
}

function slider() {
  return /** @type {HTMLInputElement} */ (element("slider"));
}

/** @param {number} number */
function show(number) {
  current = Math.max(0, Math.min(last, number));
  const step = trace.steps[current];
  const production = step.production === null ? "" : ` ${trace.productions[step.production]}`;
  slider().value = String(current);
  element("count").textContent = `Step ${current + 1} of ${last + 1}`;
  element("action").textContent = step.action + production;
  element("action").className = step.isError ? "alert" : "";
  for (const [id, , target] of moves) {
    element(id).ariaDisabled = String(target() === current || !trace.steps[target()]);
  }
  fill("stack", stackLines(step));
  fill("input", inputLines(step));
  fill("cell", cellLines(step));
  fill("tree", treeLines(step));
  document.querySelector("td.current")?.classList.remove("current");
  if (step.cell !== null) {
    document.querySelector(`td#${trace.cells[step.cell].anchor}`)?.classList.add("current");
  }
}

/** @param {Step} step */
function stackLines(step) {
  const names = [];
  let node = step.top;
  for (; node !== null && names.length < WINDOW; node = trace.nodes[node].below) {
    names.push(trace.nodes[node].name);
  }
  names.push(node === null ? "$" : "…");
  return names.map((name, index) => line(name, index === 0 ? "current" : ""));
}

/** @param {Step} step */
function inputLines(step) {
  return around([...trace.words.keys()], step.at, (at) =>
    line(trace.words[at], at === step.at ? "current" : at < step.at ? "faint" : ""),
  );
}

/** @param {Step} step */
function cellLines(step) {
  if (step.cell === null) {
    return [line("None: the top of the stack is compared with the input.", "faint")];
  }
  const cell = trace.cells[step.cell];
  const title = line("", "strong");
  const link = title.appendChild(document.createElement("a"));
  link.href = `#${cell.anchor}`;
  link.textContent = cell.title;
  const lines = cell.productions.map((index) =>
    line(trace.productions[index], index === step.production ? "current" : ""),
  );
  return [title, ...(lines.length > 0 ? lines : [line(cell.isSynch ? "synch" : "empty", "alert")])];
}

/** @param {Step} step */
function treeLines(step) {
  // A node is there once its parent has been derived.
  const grown = [];
  let openDepth = Number.POSITIVE_INFINITY;
  for (const [index, node] of trace.nodes.entries()) {
    if (node.depth <= openDepth) {
      grown.push(index);
      openDepth = isDone(node) ? Number.POSITIVE_INFINITY : node.depth;
    }
  }
  return around(grown, step.top === null ? 0 : grown.indexOf(step.top), (index) => {
    const node = trace.nodes[index];
    const text = isDone(node) ? `${node.name} ${node.detail}`.trimEnd() : node.name;
    const done = node.isToken ? "strong" : "";
    const item = line(text, index === step.top ? "current" : isDone(node) ? done : "faint");
    item.style.setProperty("--depth", String(node.depth));
    return item;
  });
}

/** @param {TreeNode} node */
function isDone(node) {
  return node.left !== null && node.left < current;
}

/**
 * The lines for the items near one of them.
 * @param {number[]} items
 * @param {number} centre
 * @param {(item: number) => HTMLElement} toLine
 */
function around(items, centre, toLine) {
  const [start, end] = [Math.max(0, centre - WINDOW), centre + WINDOW];
  const before = start > 0 ? [line("…", "faint")] : [];
  const after = end < items.length ? [line("…", "faint")] : [];
  return [...before, ...items.slice(start, end).map(toLine), ...after];
}

/**
 * Replaces a panel's lines, and scrolls it to the current one.
 * @param {string} id
 * @param {HTMLElement[]} lines
 */
function fill(id, lines) {
  const panel = element(id);
  panel.replaceChildren(...lines);
  const focus = lines.find((item) => item.className === "current");
  panel.scrollTop = focus ? focus.offsetTop - panel.clientHeight / 2 : 0;
  panel.scrollLeft = focus ? focus.offsetWidth - panel.clientWidth * 0.7 : 0;
}

/**
 * @param {string} text
 * @param {string} className
 */
function line(text, className) {
  return Object.assign(document.createElement("li"), { textContent: text, className });
}

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}
