/** A child of an element. A string is always text, never markup. */
export type Child = Node | string | false | undefined;

type Attributes = Record<string, string | number | boolean | undefined>;

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) element.setAttribute(name, String(value));
  element.append(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

/** Makes an HTML element. An attribute that is undefined is left out. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

/** Makes an SVG element. */
export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(text: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = h("button", { type: "button", title: attributes["aria-label"], ...attributes }, text);
  element.addEventListener("click", onClick);
  return element;
}

export function labelled(text: string, control: HTMLElement): HTMLLabelElement {
  control.setAttribute("aria-label", text);
  return h("label", {}, h("span", {}, text), control);
}

/** A button that stays pressed. */
export function toggle(text: string, isOn: boolean, onChange: (isOn: boolean) => void): HTMLButtonElement {
  const element = button(
    text,
    () => {
      element.ariaPressed = String(element.ariaPressed !== "true");
      onChange(element.ariaPressed === "true");
    },
    { "aria-pressed": isOn },
  );
  return element;
}

/** A drop-down list of values, each with its text. */
export function choice<T>(
  options: [T, string][],
  current: T,
  onChange: (value: T) => void,
): HTMLSelectElement {
  const select = h("select", {}, ...options.map(([, text]) => h("option", {}, text)));
  select.selectedIndex = options.findIndex(([value]) => value === current);
  select.addEventListener("change", () => onChange(options[select.selectedIndex][0]));
  return select;
}

/** Runs an action for each of these keys. A letter works in either case. The browser keeps its own shortcuts. */
export function onKeys(
  element: HTMLElement,
  actions: Record<string, (event: KeyboardEvent) => unknown>,
): void {
  element.addEventListener("keydown", (event) => {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, key)) return;
    event.preventDefault();
    actions[key](event);
  });
}

/** Reports how far the pointer moves while its main button is down. */
export function onDrag(element: HTMLElement, move: (dx: number, dy: number) => void): void {
  let last: PointerEvent | undefined;
  element.addEventListener("pointerdown", (event) => {
    if (event.button === 0) element.setPointerCapture(event.pointerId);
    last = event;
  });
  element.addEventListener("pointermove", (event) => {
    if (!element.hasPointerCapture(event.pointerId) || last?.pointerId !== event.pointerId) return;
    move(event.clientX - last.clientX, event.clientY - last.clientY);
    last = event;
  });
}

/** Reports the wheel as a factor by which to zoom in. */
export function onWheel(element: HTMLElement, zoom: (factor: number, event: WheelEvent) => void): void {
  const listener = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoom(2 ** (-pixels / 300), event);
  };
  element.addEventListener("wheel", listener, { passive: false });
}

/** Calls `resized` once the element has a size, and whenever that changes. */
export function onResize(element: Element, resized: () => void, signal?: AbortSignal): void {
  const observer = new ResizeObserver(() => element.clientWidth > 0 && element.clientHeight > 0 && resized());
  observer.observe(element);
  signal?.addEventListener("abort", () => observer.disconnect());
}

/** Where in an element the pointer is. */
export function pointIn(element: Element, { clientX, clientY }: MouseEvent): [x: number, y: number] {
  const { left, top } = element.getBoundingClientRect();
  return [clientX - left, clientY - top];
}
