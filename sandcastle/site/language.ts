import type {Methods} from './language-worker';

interface Reply {
  id: number;
  result?: unknown;
  failure?: string;
}

const NOT_LOADED = 'The TypeScript compiler did not load. Check the connection, and try again.';

const waiting = new Map<number, (reply: Reply) => void>();
let worker: Worker | undefined;
let nextId = 0;

function startWorker(): Worker {
  const started = new Worker('language-worker.js', {type: 'module', name: 'TypeScript'});
  started.addEventListener('message', ({data}: MessageEvent<Reply>) =>
    waiting.get(data.id)?.(data)
  );
  started.addEventListener('error', () => {
    started.terminate();
    worker = undefined;
    waiting.forEach((settle, id) => settle({id, failure: NOT_LOADED}));
  });
  return started;
}

/** Calls a method of the TypeScript worker. It is megabytes, and the first call is what loads it. */
export async function askTypeScript<Name extends keyof Methods>(
  method: Name,
  ...parameters: Parameters<Methods[Name]>
): Promise<Awaited<ReturnType<Methods[Name]>>> {
  const id = nextId++;
  (worker ??= startWorker()).postMessage([id, method, parameters]);
  const {result, failure} = await new Promise<Reply>((resolve) => waiting.set(id, resolve));
  waiting.delete(id);
  if (failure !== undefined) throw new Error(failure);
  return result as Awaited<ReturnType<Methods[Name]>>;
}
