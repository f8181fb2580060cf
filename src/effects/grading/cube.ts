/** A table of colours, and the range of input that it spans in each channel. */
export interface CubeTable {
  size: number;
  /** Red, green, blue and a spare for each entry. In a lattice, red changes fastest. */
  colors: Float32Array;
  min: number[];
  max: number[];
}

/** What a .cube file holds: curves for each channel, a lattice, or curves and then a lattice. */
export interface Cube {
  title: string | undefined;
  curves: CubeTable | undefined;
  lattice: CubeTable | undefined;
}

/** The largest lattice fits a texture of 2,048 texels a side. Common ones are 17, 33 and 65. */
const MAX_SIZES = {LUT_1D_SIZE: 65_536, LUT_3D_SIZE: 144};
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** Reads Adobe's Cube LUT format 1.0, and the ranges and shaper curves of DaVinci Resolve. */
export function parseCube(text: string, subject: string): Cube {
  const keywords = new Map<string, number[]>();
  let title: string | undefined;
  let colors: Float32Array | undefined;
  let rows = 0;
  let lineNumber = 0;
  const fail = (cause: string): never => {
    throw new SyntaxError(`${subject}, line ${lineNumber}: ${cause}`);
  };
  const numbersOf = (words: string[], count: number): number[] => {
    const numbers = words.map((word) => (NUMBER.test(word) ? +word.replace(',', '.') : NaN));
    if (numbers.length === count && numbers.every((each) => Math.abs(each) < 1e37)) return numbers;
    const found = JSON.stringify(words.join(' ').slice(0, 60));
    return fail(
      `found ${found}, where a .cube file has ${count === 1 ? 'a number' : `${count} numbers`}.`
    );
  };
  const sizeOf = (keyword: keyof typeof MAX_SIZES): number => keywords.get(keyword)?.[0] ?? 0;
  const rowsWanted = (): number => sizeOf('LUT_1D_SIZE') + sizeOf('LUT_3D_SIZE') ** 3;

  for (const line of text.split(/\r\n?|\n/)) {
    lineNumber++;
    const [first, ...rest] = line.split('#', 1)[0].trim().split(/\s+/);
    const keyword = first.toUpperCase();
    if (keyword === '') continue;
    if (keyword === 'TITLE') {
      title = line
        .trim()
        .slice(5)
        .trim()
        .replace(/^["“]([^"”]*)["”].*$/, '$1');
    } else if (keyword === 'LUT_1D_SIZE' || keyword === 'LUT_3D_SIZE') {
      const [size] = numbersOf(rest, 1);
      if (colors || keywords.has(keyword)) fail(`${keyword} comes once, before the colours.`);
      if (!Number.isInteger(size) || size < 2 || size > MAX_SIZES[keyword]) {
        fail(`${keyword} is ${size}. Save the table with a size from 2 to ${MAX_SIZES[keyword]}.`);
      }
      keywords.set(keyword, [size]);
    } else if (/^(DOMAIN_M(IN|AX)|LUT_[13]D_INPUT_RANGE)$/.test(keyword)) {
      keywords.set(keyword, numbersOf(rest, keyword.startsWith('DOMAIN') ? 3 : 2));
    } else if (!keyword.startsWith('LUT_')) {
      const color = numbersOf([first, ...rest], 3);
      if (rowsWanted() === 0) fail('a colour comes before LUT_3D_SIZE or LUT_1D_SIZE.');
      colors ??= new Float32Array(rowsWanted() * 4);
      if (rows * 4 === colors.length)
        fail(`there are more than the ${rows} colours that its size gives.`);
      colors.set(color, 4 * rows++);
    }
  }
  if (!colors || rows < rowsWanted()) {
    const wanted = rowsWanted()
      ? `its size gives ${rowsWanted()}`
      : 'no LUT_3D_SIZE or LUT_1D_SIZE';
    throw new SyntaxError(
      `${subject} has ${rows} colours, and ${wanted}. Check that it is a whole .cube file.`
    );
  }

  const tableOf = (kind: '1D' | '3D', values: Float32Array): CubeTable | undefined => {
    const size = sizeOf(`LUT_${kind}_SIZE`);
    const [low, high] = keywords.get(`LUT_${kind}_INPUT_RANGE`) ?? [0, 1];
    const min = keywords.get('DOMAIN_MIN') ?? [low, low, low];
    const max = keywords.get('DOMAIN_MAX') ?? [high, high, high];
    if (min.every((each, i) => each < max[i]))
      return size ? {size, colors: values, min, max} : undefined;
    throw new RangeError(
      `${subject}: its domain is empty. Make each maximum more than its minimum.`
    );
  };
  const split = 4 * sizeOf('LUT_1D_SIZE');
  return {
    title,
    curves: tableOf('1D', colors.subarray(0, split)),
    lattice: tableOf('3D', colors.subarray(split))
  };
}
