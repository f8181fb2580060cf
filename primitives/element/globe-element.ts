import {keepViewInUrl, type ViewerEvent} from 'farplane';
import {createGlobeViewer, type GlobeViewer} from '../globe/globe-viewer';
import type {ImageryLayer} from '../globe/imagery/imagery-layer';
import {readFlag, readImagery, readMode, readTerrain, readView, readWidgets} from './attributes';

declare global {
  interface HTMLElementTagNameMap {
    'farplane-globe': FarplaneGlobeElement;
  }
  interface GlobalEventHandlersEventMap {
    /** A `<farplane-globe>` has a new viewer, which can draw. */
    'farplane-ready': CustomEvent<{viewer: GlobeViewer}>;
    /** An attribute is wrong, WebGL2 is missing or the scene skipped something. Cancel it to keep it off the console. */
    'farplane-error': CustomEvent<{error: unknown}>;
    'farplane-click': CustomEvent<ViewerEvent>;
    'farplane-dblclick': CustomEvent<ViewerEvent>;
    /** Only with the `hover` attribute, as each costs a pick. */
    'farplane-hover': CustomEvent<ViewerEvent>;
  }
}

/** What the attributes set, in the order in which they are first applied. */
const SETTINGS = {
  mode: ['mode'],
  view: ['view'],
  link: ['url-key'],
  controls: ['controls'],
  widgets: ['widgets'],
  label: ['label'],
  hover: ['hover'],
  imagery: ['imagery', 'imagery-max-zoom', 'imagery-credit'],
  terrain: ['terrain', 'terrain-encoding', 'terrain-max-zoom', 'terrain-credit']
};
type Setting = keyof typeof SETTINGS;
const ALL_SETTINGS = Object.keys(SETTINGS) as Setting[];

const STYLE = ':host{display:block}:host([hidden]){display:none}::slotted(*){position:relative}';

/** Lets a server import the module, though it has no elements. */
const Base = globalThis.HTMLElement ?? (class {} as typeof HTMLElement);

/** `<farplane-globe>`: the Earth as an HTML element. Importing `farplane/element` defines it. */
export class FarplaneGlobeElement extends Base {
  /** The attributes that it follows. */
  static readonly observedAttributes: readonly string[] = Object.values(SETTINGS).flat();

  // Truly private, as a framework sets a property in place of an attribute if it finds one.
  #viewer: GlobeViewer | undefined;
  #layer: ImageryLayer | undefined;
  #stopLink: (() => void) | undefined;
  #stopHover: (() => void) | undefined;
  readonly #changed = new Set<Setting>();

  /** The viewer, for as long as the element is on a page. */
  get viewer(): GlobeViewer | undefined {
    return this.#viewer;
  }

  /** @internal */
  connectedCallback(): void {
    if (!this.isConnected || (this.#viewer && !this.#viewer.destroyed)) return;
    const root = this.shadowRoot ?? this.attachShadow({mode: 'open'});
    const ownWindow = this.ownerDocument.defaultView ?? window;
    // A frame or a pop-up that closes disconnects nothing, and this window would keep the viewer.
    if (ownWindow !== window) ownWindow.addEventListener('pagehide', this.#onPageHide);
    const sheet = new ownWindow.CSSStyleSheet();
    sheet.replaceSync(STYLE);
    root.adoptedStyleSheets = [sheet];
    const container = document.createElement('div');
    container.style.display = 'contents';
    root.replaceChildren(container);

    const viewer = (this.#viewer = createGlobeViewer(container, {imagery: []}));
    // The height that it has where the page gives it none.
    viewer.element.style.containIntrinsicSize = '300px 400px';
    viewer.element.append(document.createElement('slot'));
    viewer.on('click', (event) => this.#emit('farplane-click', event));
    viewer.on('dblclick', (event) => this.#emit('farplane-dblclick', event));
    viewer.scene.on('error', ({error}) => this.#report(error));
    viewer.scene.ready.then(
      () => viewer.destroyed || this.#emit('farplane-ready', {viewer}),
      (error: unknown) => viewer.destroyed || this.#report(error)
    );
    this.#changed.clear();
    this.#apply(ALL_SETTINGS, 0);
  }

  /** @internal A move within the page takes it off and puts it back at once, and keeps the viewer. */
  disconnectedCallback(): void {
    queueMicrotask(() => this.isConnected || this.#release());
  }

  /** @internal A viewer does not follow it to another document, where it gets a new one. */
  adoptedCallback(before: Document): void {
    before.defaultView?.removeEventListener('pagehide', this.#onPageHide);
    this.#release();
  }

  /** @internal Attributes that are set one after another take effect together. */
  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (!this.#viewer || before === now) return;
    this.#changed.add(ALL_SETTINGS.find((setting) => SETTINGS[setting].includes(name))!);
    queueMicrotask(() => {
      const settings = ALL_SETTINGS.filter((setting) => this.#changed.delete(setting));
      this.#apply(settings, undefined);
    });
  }

  readonly #onPageHide = ({persisted}: PageTransitionEvent): void => {
    if (!persisted) this.#release();
  };

  #release(): void {
    this.ownerDocument.defaultView?.removeEventListener('pagehide', this.#onPageHide);
    this.#viewer?.destroy();
    this.#viewer = this.#layer = this.#stopLink = this.#stopHover = undefined;
  }

  /** A wrong attribute is reported, and costs only its own setting. */
  #apply(settings: Setting[], morphDuration: number | undefined): void {
    for (const setting of settings) {
      try {
        if (this.#viewer?.destroyed === false) this.#set(this.#viewer, setting, morphDuration);
      } catch (error) {
        this.#report(error);
      }
    }
  }

  #set(viewer: GlobeViewer, setting: Setting, duration: number | undefined): void {
    const {scene, globe} = viewer;
    switch (setting) {
      case 'mode':
        void scene.morphTo(readMode(this), {duration});
        break;
      case 'view': {
        const view = readView(this);
        if (!view) break;
        scene.mode = view.mode;
        viewer.camera.setView(view);
        viewer.home = view;
        break;
      }
      case 'link': {
        const key = readFlag(this, 'url-key');
        this.#stopLink?.();
        if (key !== undefined) this.#stopLink = keepViewInUrl(viewer, {key: key || undefined});
        break;
      }
      case 'controls':
        viewer.controls.enabled = this.getAttribute('controls') !== 'false';
        break;
      case 'widgets':
        viewer.widgets = readWidgets(this);
        break;
      case 'label':
        viewer.canvas.setAttribute('aria-label', this.getAttribute('label') || 'Interactive globe');
        break;
      case 'hover':
        this.#stopHover?.();
        if (readFlag(this, 'hover') === undefined) break;
        this.#stopHover = viewer.on('hover', (event) => this.#emit('farplane-hover', event));
        break;
      case 'imagery': {
        // Layers that a script has added stay, above this one.
        const source = readImagery(this);
        if (this.#layer) globe.imagery.remove(this.#layer);
        this.#layer = globe.imagery.add(source, {index: 0});
        break;
      }
      case 'terrain':
        globe.terrain = readTerrain(this);
    }
  }

  /** False if a listener cancelled it. */
  #emit(type: keyof GlobalEventHandlersEventMap, detail: unknown): boolean {
    const cancelable = type === 'farplane-error';
    return this.dispatchEvent(
      new CustomEvent(type, {detail, cancelable, bubbles: true, composed: true})
    );
  }

  #report(error: unknown): void {
    if (this.#emit('farplane-error', {error})) console.error(error);
  }
}
