// The script of the sandboxed frame. It runs the code that the site around it sends, and no other.
import type {KeptText} from '../kept-text';
import {forwardConsole} from './console';
import {Linker} from './linker';
import type {FromFrame, Modules, ToFrame} from './messages';
import {Probe} from './probe';

const send = (message: FromFrame): void => parent.postMessage(message, '*');
const awaitedFiles = new Map<string, (text: string | undefined) => void>();
const probe = new Probe(send);

async function readFile(name: string): Promise<string> {
  const text = await new Promise<string | undefined>((resolve) => {
    awaitedFiles.set(name, resolve);
    send({type: 'file', name});
  });
  if (text !== undefined) return text;
  throw new Error(`Cannot load "${name}". Check the connection, and reload the page.`);
}

async function run(code: string, modules: Modules, kept: string | undefined): Promise<void> {
  const keptText: KeptText = {
    read: () => kept,
    write: (text) => send({type: 'keep', text: (kept = text)})
  };
  Object.assign(globalThis, {keptText});
  const linker = new Linker(modules, readFile);
  forwardConsole(send, (text) => linker.readable(text));
  try {
    await linker.run(code);
  } catch (error) {
    reportError(error);
  }
  send({type: 'started'});
}

function receive(message: ToFrame): void {
  if (message.type === 'file') awaitedFiles.get(message.name)?.(message.text);
  else if (message.type !== 'run') probe.receive(message);
  else Object.assign(globalThis, {started: run(message.code, message.modules, message.kept)});
}

// Outside a sandbox this page has the site's origin, and with it the site's cookies and storage.
if (origin === 'null' && parent !== window) {
  addEventListener('message', ({source, data}) => source === parent && receive(data as ToFrame));
  send({type: 'ready'});
} else {
  const failure = document.querySelector<HTMLElement>('#failure')!;
  failure.textContent = 'This page runs code only in the sandboxed frame of the sandcastle.';
  failure.hidden = false;
}
