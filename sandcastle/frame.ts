// The script of the page that shows one example by itself, for screenshots, specs and debugging.
import {onFailure} from './failures';

onFailure((reason) => {
  const failure = document.querySelector<HTMLElement>('#failure')!;
  failure.textContent = String(reason);
  failure.hidden = false;
});

// Screenshots and specs wait for `started`, which resolves when the example's last line has run.
Object.assign(globalThis, {started: import('chosen-example')});
