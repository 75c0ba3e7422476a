import type { ViewContext } from "./context.ts";
import type { Pair, Viewport } from "./viewport.ts";

/** What an image offers the layers that are drawn over it. */
export interface LayerHost {
  readonly context: ViewContext;
  readonly viewport: Viewport;
  /** The position along each leading axis. The sliders change it in place. */
  readonly index: number[];
  draw(): void;
  /** Puts the cursor on a pixel, in sight. With `isCentred` the view moves and zooms to it. */
  pointAt(pixel: Pair, isCentred?: boolean): void;
}

/** Strokes a path in a colour, with a dark edge that sets it off from any picture. */
export function outline(pen: CanvasRenderingContext2D, path: Path2D, color: string, lineWidth = 1): void {
  Object.assign(pen, { strokeStyle: "#0009", lineWidth: lineWidth + 2 });
  pen.stroke(path);
  Object.assign(pen, { strokeStyle: color, lineWidth });
  pen.stroke(path);
}

/** Writes text with the same dark edge. */
export function write(pen: CanvasRenderingContext2D, text: string, [x, y]: number[], color: string): void {
  Object.assign(pen, { strokeStyle: "#000c", fillStyle: color, lineWidth: 3, lineJoin: "round" });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
