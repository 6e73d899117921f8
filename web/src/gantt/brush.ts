import { type Fill, styleOf } from "./looks";

/** Collects rectangles, and paints them a fill at a time: a change of fill costs more than a rectangle does. */
export class Brush {
  private readonly piles = new Map<Fill, number[]>();

  add(fill: Fill, x: number, y: number, width: number, height: number): void {
    const pile = this.piles.get(fill);
    if (pile) pile.push(x, y, width, height);
    else this.piles.set(fill, [x, y, width, height]);
  }

  paint(context: CanvasRenderingContext2D, shift = 0): void {
    for (const [fill, pile] of this.piles) {
      context.fillStyle = styleOf(context, fill, shift);
      for (let at = 0; at < pile.length; at += 4) {
        context.fillRect(pile[at] ?? 0, pile[at + 1] ?? 0, pile[at + 2] ?? 0, pile[at + 3] ?? 0);
      }
    }
    this.piles.clear();
  }
}
