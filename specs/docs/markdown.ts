/** A fenced block. `line` is that of its first line of code, counted from 1. */
export interface Block {
  page: string;
  line: number;
  language: string;
  code: string;
}

const FENCE = /^( *)```(\w*)\n([^]*?)^\1```$/gm;

const lineAt = (text: string, index: number) => text.slice(0, index).split('\n').length;

export function blocksOf(page: string, text: string): Block[] {
  return [...text.matchAll(FENCE)].map(({2: language, 3: code, index}) => {
    return {page, line: lineAt(text, index) + 1, language, code};
  });
}

/** The text with its blocks emptied, and every line in its place. */
const proseOf = (text: string) => text.replace(FENCE, (block) => block.replace(/.+/g, ''));

/** Where the links and pictures of a page lead. */
export function linksOf(text: string): {target: string; line: number}[] {
  const prose = proseOf(text).replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)\)/g)].map(({1: target, index}) => {
    return {target, line: lineAt(prose, index)};
  });
}

/** The names that GitHub gives to a page's headings. */
export function anchorsOf(text: string): string[] {
  return [...proseOf(text).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-')
  );
}
