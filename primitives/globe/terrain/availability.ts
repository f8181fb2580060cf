interface Rectangle {
  startX: number;
  startY: number;
  endX: number;
  endY: number;
}

/** Numbers that are written as text compare just as well. */
function isRectangle(value: Partial<Rectangle> | null): value is Rectangle {
  const {startX, startY, endX, endY} = value ?? {};
  return [startX, startY, endX, endY].every((side) => /^(number|string)$/.test(typeof side));
}

/** Which tiles exist, at a run of levels. Rows count as the service counts them. */
export class Availability {
  private readonly levels: Rectangle[][];

  /** `available` has a list of rectangles for each level, from `firstLevel` on. */
  constructor(
    available: unknown,
    private readonly firstLevel: number
  ) {
    const levels: unknown[] = Array.isArray(available) ? available : [];
    this.levels = levels.map((level) => (Array.isArray(level) ? level.filter(isRectangle) : []));
  }

  /** The last level that it lists. */
  get lastLevel(): number {
    return this.firstLevel + this.levels.length - 1;
  }

  has(z: number, x: number, row: number): boolean {
    const holds = (rectangle: Rectangle): boolean =>
      x >= rectangle.startX &&
      x <= rectangle.endX &&
      row >= rectangle.startY &&
      row <= rectangle.endY;
    return this.levels[z - this.firstLevel]?.some(holds) ?? false;
  }
}
