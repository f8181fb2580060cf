import {checkOptions, describe, type OptionKinds} from '../commands/options';
import {formatView, parseView} from './view-text';
import {checkViewer, type Viewer} from './viewer';

/** How `keepViewInUrl` writes. */
export interface UrlViewOptions {
  /** The name of the parameter. Give each viewer on a page its own. Default `'view'`. */
  key?: string;
}

const OPTIONS: OptionKinds<UrlViewOptions> = {key: 'other'};

/** The view is written once it has rested this long. Browsers refuse a flood of changes. */
const REST_MILLISECONDS = 350;

/**
 * Keeps a viewer's camera and mode in the page's address, as in `#view=11.39,47.27,2500`, and goes
 * to the view that is there now or comes later. Returns the function that stops it, as destroying
 * the viewer does too.
 */
export function keepViewInUrl(viewer: Viewer, options: UrlViewOptions = {}): () => void {
  checkOptions('keepViewInUrl', options, OPTIONS);
  const {key = 'view'} = options;
  const {scene, camera, signal} = checkViewer('keepViewInUrl', viewer);
  if (typeof key !== 'string' || !/^[\w.-]+$/.test(key)) {
    throw new RangeError(
      `keepViewInUrl: \`key\` is ${describe(key)}. Use letters, digits, "_", "." and "-".`
    );
  }
  if (signal.aborted) return () => {};

  /** The parameter as it was last read or written. Any other value is someone else's doing. */
  let known: string | undefined;
  let {revision} = camera;
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** True if the address has led to another view. */
  const follow = (): boolean => {
    const text = readParameter(key);
    const isNews = text !== known;
    known = text;
    if (!isNews || text === undefined || !showView(viewer, text)) return false;
    clearTimeout(timer);
    revision = camera.revision;
    return true;
  };
  const write = (): void => {
    // A link that was followed a moment ago, and whose event is still to come, goes first.
    if (follow() || camera.map.isMorphing) return;
    try {
      const text = formatView({...camera.getView(), mode: scene.mode});
      if (text !== known) history.replaceState(history.state, '', withParameter(key, text));
      known = text;
    } catch {
      // A sandboxed frame may not change its address, and a view deep in the Earth has no spelling.
    }
  };
  const stopWatching = scene.on('render', () => {
    if (revision === camera.revision) return;
    revision = camera.revision;
    clearTimeout(timer);
    timer = setTimeout(write, REST_MILLISECONDS);
  });
  const stop = (): void => {
    stopWatching();
    clearTimeout(timer);
    removeEventListener('hashchange', follow);
    signal.removeEventListener('abort', stop);
  };
  addEventListener('hashchange', follow);
  signal.addEventListener('abort', stop);
  follow();
  return stop;
}

/** False, with nothing changed, unless the text is a view. */
function showView({scene, camera}: Viewer, text: string): boolean {
  let view;
  try {
    view = parseView(decodeURIComponent(text));
  } catch {
    // The percent-encoding is broken.
  }
  if (!view) return false;
  scene.mode = view.mode;
  camera.setView(view);
  return true;
}

/** The hash is split by hand, as `URLSearchParams` would respell what belongs to others. */
function hashParts(): string[] {
  return location.hash ? location.hash.slice(1).split('&') : [];
}

function readParameter(key: string): string | undefined {
  return hashParts()
    .find((part) => part.startsWith(`${key}=`))
    ?.slice(key.length + 1);
}

/** The whole address, since a bare hash would resolve against the page's `<base>`. */
function withParameter(key: string, value: string): string {
  const parts = hashParts();
  const index = parts.findIndex((part) => part.startsWith(`${key}=`));
  parts[index < 0 ? parts.length : index] = `${key}=${value}`;
  return `${location.href.split('#')[0]}#${parts.join('&')}`;
}
