import type {FromFrame, Modules, ToFrame} from '../runner/messages';
import {find} from './dom';
import {fieldsOf, textOf} from './untrusted';

/** The frame gets the files of the library, and nothing else that the site's origin can read. */
const LIBRARY_FILE = /^\w[\w.-]*\.js$/;

/** A message from the frame, of which nothing is known yet. */
export type Received = Partial<Record<string, unknown>>;

/** The frame that runs code. It has no origin, so that code cannot reach the site or its storage. */
export class Sandbox {
  private frame: HTMLIFrameElement | undefined;
  private code = '';
  private kept: string | undefined;

  constructor(
    private readonly modules: Modules,
    private readonly onMessage: (type: FromFrame['type'], message: Received) => void
  ) {
    addEventListener('message', ({source, data}) => {
      if (source && source === this.frame?.contentWindow) this.receive(fieldsOf<Received>(data));
    });
  }

  /** Runs code in a new frame. Unless it came with a link, it may also save files and open links. */
  run(code: string, {isFromLink, kept}: {isFromLink: boolean; kept: string | undefined}): void {
    this.stop();
    this.code = code;
    this.kept = kept;
    const frame = (this.frame = document.createElement('iframe'));
    frame.sandbox.add('allow-scripts');
    if (!isFromLink)
      frame.sandbox.add('allow-downloads', 'allow-popups', 'allow-popups-to-escape-sandbox');
    find('stage').prepend(Object.assign(frame, {title: 'The running example', src: 'runner.html'}));
  }

  stop(): void {
    this.frame?.remove();
    this.frame = undefined;
  }

  send(message: ToFrame): void {
    // A frame without an origin cannot be addressed by one.
    this.frame?.contentWindow?.postMessage(message, '*');
  }

  private receive(message: Received): void {
    const type = textOf(message.type) as FromFrame['type'];
    const {code, modules, kept} = this;
    if (type === 'ready') this.send({type: 'run', code, modules, kept});
    if (type === 'file') void this.sendFile(textOf(message.name));
    else this.onMessage(type, message);
  }

  private async sendFile(name: string): Promise<void> {
    const {frame} = this;
    const text = LIBRARY_FILE.test(name) ? await fetchText(`library/${name}`) : undefined;
    if (frame === this.frame) this.send({type: 'file', name, text});
  }
}

async function fetchText(url: string): Promise<string | undefined> {
  try {
    const response = await fetch(url);
    return response.ok ? await response.text() : undefined;
  } catch {
    return undefined;
  }
}
