import type { ImageInfo, ImageStyle } from "../protocol.ts";
import type { Address } from "../widgets/address.ts";
import { choice, h, labelled, toggle } from "../widgets/dom.ts";

type FlagArray = ImageInfo["flags"][number];

/** Chooses an image's array of flags, whether flagged pixels are tinted, and which flags count for that. */
export class FlagControls {
  readonly controls: HTMLElement = h("div", { class: "controls" });
  /** A checkbox for each bit. */
  readonly panel: HTMLElement = h("div", {
    class: "toolbar bits",
    role: "group",
    "aria-label": "Flags to tint",
    hidden: true,
  });
  readonly #address: Address;
  readonly #onChange: () => void;
  readonly #tint = toggle("", false, () => this.#changed());
  readonly #choose = toggle("Which…", false, (isOn) => {
    this.panel.hidden = !isOn;
  });
  #array: FlagArray | undefined;
  #boxes: HTMLInputElement[] = [];

  constructor(address: Address, onChange: () => void) {
    this.#address = address;
    this.#onChange = onChange;
    this.#choose.title = "Choose the flags to tint";
  }

  /** The name of the chosen array. */
  get name(): string | undefined {
    return this.#array?.name;
  }

  get tint(): ImageStyle["tint"] {
    const bits = this.#boxes.flatMap(({ checked }, bit) => (checked ? bit : []));
    return this.#array && this.#tint.ariaPressed === "true" ? { array: this.#array.name, bits } : undefined;
  }

  offer(arrays: FlagArray[]): void {
    if (arrays.length === 0) return;
    const first = arrays.find(({ name }) => name === this.#address.given("flagArray")) ?? arrays[0];
    const select = choice(
      arrays.map((array): [FlagArray, string] => [array, array.name]),
      first,
      (array) => this.#use(array, []),
    );
    if (arrays.length > 1) this.controls.append(labelled("Flags", select));
    this.controls.append(this.#tint, this.#choose);
    this.#tint.ariaPressed = String(this.#address.given("flags") === "1");
    this.#use(first, this.#address.givenNumbers("bits"));
  }

  #use(array: FlagArray, bits: number[]): void {
    this.#array = array;
    this.#tint.textContent = `Tint ${array.name}`;
    this.#choose.hidden = array.bits.length === 0;
    this.panel.hidden = this.#choose.hidden || this.#choose.ariaPressed !== "true";
    this.#boxes = array.bits.map((_, bit) => {
      const box = h("input", { type: "checkbox", checked: bits.includes(bit) || undefined });
      box.addEventListener("change", () => {
        this.#tint.ariaPressed = String(this.#boxes.some(({ checked }) => checked));
        this.#changed();
      });
      return box;
    });
    const labels = this.#boxes.map((box, bit) => h("label", {}, box, array.bits[bit]));
    this.panel.replaceChildren(h("span", {}, "Tint only:"), ...labels);
    this.#changed();
  }

  #changed(): void {
    const { tint } = this;
    this.#address.keep({
      flags: tint && 1,
      flagArray: this.controls.querySelector("select") ? this.name : "",
      bits: String(tint?.bits ?? ""),
    });
    this.#onChange();
  }
}
