// The site's script: it opens what the address names, and wires up the buttons.
import type {Catalog, Example} from './catalog';
import {carriesCode, codeOfHash, hashOfCode} from './code-link';
import {find, prose} from './dom';
import {Gallery} from './gallery';
import {setUpSide} from './side';
import {hasDraft, Workbench} from './workbench';

const SHARED = {
  title: 'Shared code',
  description: 'It came with the link, and is not part of Farplane. It runs in a sandboxed frame.'
};
/** These are whole applications, which need the room that the code would take. */
const WIDE = ['pipeline-editor'];

const {examples, modules, hasReference} = (await (await fetch('catalog.json')).json()) as Catalog;
const gallery = new Gallery(examples);
const workbench = new Workbench(modules, () => {
  gallery.markEdited(hasDraft);
  find('shared').hidden = true;
});
const fitSide = setUpSide((pane) => {
  gallery.expand(false);
  workbench.inspector.show(pane === 'inspector');
});

async function exampleAt(hash: string): Promise<Example> {
  if (carriesCode(hash)) return {...SHARED, name: hash, source: await codeOfHash(hash)};
  const example = hash ? examples.find(({name}) => `#${name}` === hash) : examples[0];
  if (example) return example;
  throw new Error(`There is no example "${hash.slice(1, 80)}". Choose one from the gallery.`);
}

function showCaption(name: string, title: string, description: string): void {
  document.title = `${title} · Farplane sandcastle`;
  find('title').textContent = title;
  find('description').replaceChildren(...prose(description));
  find('file').textContent = `${carriesCode(name) ? 'shared' : name}.ts`;
  fitSide(WIDE.includes(name));
  gallery.select(name);
}

async function openAddress(): Promise<void> {
  const {hash} = location;
  const found = await exampleAt(hash).catch((error: Error) => error);
  if (hash !== location.hash) return;
  if (found instanceof Error) {
    showCaption('untitled', 'Nothing to show', '');
    workbench.open({name: 'untitled', title: '', description: '', source: ''}, found.message);
  } else {
    showCaption(found.name, found.title, found.description);
    workbench.open(found);
  }
}

async function share(): Promise<void> {
  const link = find<HTMLInputElement>('link');
  const note = find('share-note');
  try {
    link.value = new URL(await hashOfCode(workbench.editor.source), location.href).href;
    // A page that is not served over HTTPS has no clipboard, and any may be refused it.
    const isCopied = await navigator.clipboard?.writeText(link.value).then(
      () => true,
      () => false
    );
    note.textContent = isCopied ? 'Link copied' : 'Copy this link';
  } catch (error) {
    link.value = '';
    note.textContent = (error as Error).message;
  }
  find('shared').hidden = false;
  link.select();
}

find('reference').hidden = !hasReference;
find('run').addEventListener('click', () => void workbench.run());
find('reset').addEventListener('click', () => workbench.reset());
find('share').addEventListener('click', () => void share());
find('notice').addEventListener('click', () => workbench.notify(''));
addEventListener('keydown', (event) => {
  if (!(event.ctrlKey || event.metaKey) || !['Enter', 's'].includes(event.key)) return;
  event.preventDefault();
  void workbench.run();
});
addEventListener('hashchange', () => void openAddress());
await openAddress();
