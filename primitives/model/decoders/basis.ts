import startModule from './generated/basis-glue';
import type {Decoder} from './jobs';

interface Ktx2File {
  isValid(): boolean;
  getWidth(): number;
  getHeight(): number;
  startTranscoding(): number;
  transcodeImage(
    output: Uint8Array,
    level: number,
    layer: number,
    face: number,
    format: number,
    flags: number,
    channel0: number,
    channel1: number
  ): number;
  close(): void;
  delete(): void;
}

interface BasisModule {
  initializeBasis(): void;
  KTX2File: new (bytes: Uint8Array) => Ktx2File;
  transcoder_texture_format: {cTFRGBA32: {value: number}};
}

export async function start(wasmBinary: Uint8Array): Promise<Decoder<'basis'>> {
  const basis = (await startModule({wasmBinary})) as BasisModule;
  basis.initializeBasis();
  const format = basis.transcoder_texture_format.cTFRGBA32.value;
  return ({bytes}) => {
    const file = new basis.KTX2File(bytes);
    if (!file.isValid()) throw new Error('it is damaged, or neither ETC1S nor UASTC');
    const width = file.getWidth();
    const height = file.getHeight();
    const data = new Uint8Array(width * height * 4);
    if (!file.startTranscoding() || !file.transcodeImage(data, 0, 0, 0, format, 0, -1, -1)) {
      throw new Error('it is damaged');
    }
    file.close();
    file.delete();
    return {data, width, height};
  };
}
