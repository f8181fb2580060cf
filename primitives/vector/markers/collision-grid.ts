/** CSS pixels: about the size of a short label. */
const CELL = 48;

/** Boxes that have been placed on the screen, for finding room for more. */
export class CollisionGrid {
  private readonly boxes: number[] = [];
  private readonly cells: number[][] = [];
  private columns = 0;
  private rows = 0;

  reset(width: number, height: number): void {
    this.columns = Math.ceil(width / CELL);
    this.rows = Math.ceil(height / CELL);
    this.boxes.length = 0;
    for (let cell = 0; cell < this.columns * this.rows; cell++)
      (this.cells[cell] ??= []).length = 0;
  }

  /** Whether a box overlaps one that is placed. */
  collides(left: number, top: number, right: number, bottom: number): boolean {
    const {boxes} = this;
    for (let row = this.rowAt(top); row <= this.rowAt(bottom); row++) {
      for (let column = this.columnAt(left); column <= this.columnAt(right); column++) {
        for (const at of this.cells[row * this.columns + column]) {
          const isBeside = right <= boxes[at] || left >= boxes[at + 2];
          if (!isBeside && bottom > boxes[at + 1] && top < boxes[at + 3]) return true;
        }
      }
    }
    return false;
  }

  place(left: number, top: number, right: number, bottom: number): void {
    const at = this.boxes.push(left, top, right, bottom) - 4;
    for (let row = this.rowAt(top); row <= this.rowAt(bottom); row++) {
      for (let column = this.columnAt(left); column <= this.columnAt(right); column++) {
        this.cells[row * this.columns + column].push(at);
      }
    }
  }

  private columnAt(x: number): number {
    return Math.min(Math.max(Math.floor(x / CELL), 0), this.columns - 1);
  }

  private rowAt(y: number): number {
    return Math.min(Math.max(Math.floor(y / CELL), 0), this.rows - 1);
  }
}
