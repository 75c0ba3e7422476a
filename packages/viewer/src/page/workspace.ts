import type { IdPath, OpenedFile, Problem } from "../protocol.ts";
import type { Address } from "../widgets/address.ts";
import type { Client } from "../widgets/client.ts";
import { h, onDrag, onKeys } from "../widgets/dom.ts";
import { clamp } from "../widgets/numbers.ts";
import { DetailsPane } from "./details.ts";
import { Problems } from "./problems.ts";
import { Search } from "./search.ts";
import { Tree } from "./tree.ts";

/** The widths that the tree can have, as percentages of the window. */
const SIDEBAR = { least: 15, usual: 32, most: 70, step: 2 };

/** Shows an open file in `parent`: its tree and problems at the left, and the selected node at the right. */
export async function showWorkspace(
  parent: HTMLElement,
  client: Client,
  file: OpenedFile,
  found: Problem[],
  address: Address,
): Promise<void> {
  const reveal = (idPath: IdPath): void => {
    search.close();
    tree.reveal(idPath);
  };
  const problems = new Problems(client, reveal);
  const details = new DetailsPane(client, address, reveal);
  const tree = new Tree(client, file.root, (id) => details.show(id, problems.at(id)));
  const search = new Search(client, { covers: tree.element, onSelect: (idPath) => tree.reveal(idPath) });
  client.onProblems = (more): void => {
    problems.add(more);
    tree.flag(more);
  };
  client.onProblems(found);

  const sidebar = h(
    "nav",
    { class: "sidebar", "aria-label": "Contents of the file" },
    h("div", { role: "search" }, search.input, search.status),
    h("div", { class: "lists" }, tree.element, search.matches),
    problems.element,
  );
  parent.replaceChildren(sidebar, splitterFor(sidebar), details.element);
  const { keys } = address;
  const idPath = keys ? await client.ask("find", { keys }) : file.mainNode;
  if (keys && idPath.length <= keys.length) {
    const missing = `The address names the node /${keys.join("/")}, but this file has no "${keys[idPath.length - 1]}" there.`;
    details.notice = `${missing} This is the nearest node that it has; choose another in the tree, or search for it.`;
    address.forget();
  }
  await tree.reveal(idPath);
  tree.element.focus();
}

function splitterFor(sidebar: HTMLElement): HTMLElement {
  const splitter = h("div", {
    role: "separator",
    class: "splitter",
    tabindex: 0,
    "aria-label": "Width of the tree",
    "aria-orientation": "vertical",
    "aria-valuemin": SIDEBAR.least,
    "aria-valuemax": SIDEBAR.most,
  });
  let percent = SIDEBAR.usual;
  const widen = (change: number): void => {
    percent = clamp(percent + change, SIDEBAR.least, SIDEBAR.most);
    sidebar.style.setProperty("--width", `${percent}%`);
    splitter.setAttribute("aria-valuenow", percent.toFixed(0));
  };
  onDrag(splitter, (dx) => widen((100 * dx) / innerWidth));
  onKeys(splitter, { ArrowLeft: () => widen(-SIDEBAR.step), ArrowRight: () => widen(SIDEBAR.step) });
  widen(0);
  return splitter;
}
