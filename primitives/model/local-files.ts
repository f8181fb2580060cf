import {unpack} from '../streaming/content';

/** Files that a user has chosen or dropped get URLs of this made-up scheme. They are never fetched. */
const ROOT = 'files://model/';

export async function readBlob(blob: Blob, maxBytes: number): Promise<Uint8Array> {
  if (blob.size > maxBytes) {
    throw new RangeError(`it is larger than ${maxBytes} bytes. Raise \`maxBytes\` to load it`);
  }
  return unpack(new Uint8Array(await blob.arrayBuffer()), maxBytes);
}

/** From the name upwards. Systems differ in case, and in how they spell accents. */
function stepsOf(path: string): string[] {
  return path.normalize().toLowerCase().split('/').reverse();
}

/** Unlike `decodeURIComponent`, it takes the bare % that exporters leave. */
function unescaped(path: string): string {
  return path.replace(/(%[\da-f]{2})+/gi, (escapes) =>
    new TextDecoder().decode(
      Uint8Array.from(escapes.split('%').slice(1), (hex) => parseInt(hex, 16))
    )
  );
}

/** A glTF file among the files that it names. */
export class LocalFiles {
  readonly main: File;
  readonly url = ROOT;

  constructor(private readonly files: readonly File[]) {
    const models =
      files.length === 1 ? files : files.filter(({name}) => /\.(gltf|glb)$/i.test(name));
    if (models.length !== 1) {
      throw new Error(
        `${models.length} of the ${files.length} files end in .gltf or .glb. Give exactly one`
      );
    }
    this.main = models[0];
  }

  /**
   * The file whose path ends most like the URL's, as a drop tells names but no folders. A model
   * from a user's disk makes no request.
   */
  find(url: string): File {
    const wanted = stepsOf(unescaped(new URL(url).pathname));
    const likeness = (file: File): number => {
      const steps = stepsOf(file.webkitRelativePath || file.name);
      const differing = steps.findIndex((step, i) => step !== wanted[i]);
      return differing < 0 ? steps.length : differing;
    };
    const best = this.files.reduce((a, b) => (likeness(b) > likeness(a) ? b : a));
    if (likeness(best) > 0) return best;
    throw new Error('it is not among the files. Choose it together with the model');
  }
}
