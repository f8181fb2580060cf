// Reads damaged files on a thread of its own, which can be ended in the middle of a loop.
import {parentPort} from 'node:worker_threads';
import {allocated, isWorded} from './watch';
import {mutateBytes, mutateJson} from './mutations';
import {FAULTY_READERS, SAMPLES} from './samples';

/** No sample has more than a few kilobytes, and readers that take a limit get a megabyte. */
const MAX_ALLOCATION = 2 ** 26;

/** The JSON parser and a decoder say where the damage is. */
const isQuotable = (cause) => cause.name === 'SyntaxError' || /meshoptimizer/.test(cause.stack);

/** What is wrong with an error, if anything. */
function faultOf(error, names) {
  for (let cause = error; cause; cause = cause.cause) {
    const isHelpful = isWorded(cause) || (cause !== error && isQuotable(cause));
    if (!isHelpful && error.message.includes(cause.message)) return `not worded: ${cause.stack}`;
  }
  if (!names.test(error.message)) return `names nothing: ${error.stack}`;
  return error.message.length > 1000 ? `too long: ${error.message.slice(0, 300)}` : undefined;
}

const samples = new Map();
const uncaught = [];
process.on('unhandledRejection', (error) => uncaught.push(`unhandled: ${error.stack}`));
console.warn = () => {};

async function attempt({name, changes}) {
  globalThis.fetch = async () => new Response(null, {status: 404});
  if (!samples.has(name)) samples.set(name, await (SAMPLES[name] ?? FAULTY_READERS[name])());
  const {json, write, read, names} = samples.get(name);
  const changed = mutateJson(json, changes, !write);
  const file = write ? mutateBytes(write(changed), changes) : changed;
  const errors = [];
  allocated.bytes = 0;
  try {
    await read(file, (error) => errors.push(error));
  } catch (error) {
    errors.push(error);
  }
  await new Promise(setImmediate);
  const faults = [...errors.flatMap((error) => faultOf(error, names) ?? []), ...uncaught.splice(0)];
  if (allocated.bytes > MAX_ALLOCATION) faults.push(`allocates ${allocated.bytes} bytes`);
  return {faults, errors: errors.map(({message}) => message)};
}

parentPort.on('message', async (job) => {
  parentPort.postMessage(
    await attempt(job).catch((error) => ({faults: [error.stack], errors: []}))
  );
});
