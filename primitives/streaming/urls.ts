/** A URL made absolute against the page, where there is one. */
export function absoluteUrl(url: string | URL): URL {
  try {
    return new URL(url, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch (cause) {
    throw new Error(`"${withoutQuery(url)}" is not a URL. Give an absolute one`, {cause});
  }
}

function resolve(child: string, base: URL): URL {
  try {
    return new URL(child, base);
  } catch (cause) {
    throw new Error(`it names "${withoutQuery(child)}", which is not a URL`, {cause});
  }
}

/**
 * Resolves a URL against the file that named it. The parent's query (a key, a token) carries
 * over letter for letter, except to another origin and where the child has that parameter itself.
 */
export function childUrl(child: string, parent: string | URL): string {
  const base = absoluteUrl(parent);
  const url = resolve(child, base);
  if (url.origin !== base.origin || !/^https?:$/.test(url.protocol)) return url.href;
  const pairsOf = ({search}: URL): string[] => search.slice(1).split('&').filter(Boolean);
  const nameOf = (pair: string): string => pair.split('=')[0];
  const own = pairsOf(url);
  const inherited = pairsOf(base).filter((pair) => !own.map(nameOf).includes(nameOf(pair)));
  url.search = [...own, ...inherited].join('&');
  return url.href;
}

/** A URL as errors show it: queries hold keys, which must stay out of logs. */
export function withoutQuery(url: string | URL): string {
  return String(url).split('?')[0].slice(0, 200);
}
