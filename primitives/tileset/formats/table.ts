import {describe, messageOf} from '../../streaming/checks';
import {parseJson} from '../../streaming/content';
import {readNumbers, type NumberList} from '../metadata/numbers';
import {checkCount} from '../metadata/schema';

/** Where a table's JSON points into its binary part. */
export interface BinaryReference {
  byteOffset?: number;
  componentType?: string;
  type?: string;
}

/** JSON that is padded with spaces, as it should be, or with zeros. Nothing at all is `{}`. */
export function parsePaddedJson(bytes: Uint8Array, name: string): Record<string, unknown> {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] <= 0x20) end--;
  try {
    return end === 0 ? {} : {...(parseJson(bytes.subarray(0, end)) as object)};
  } catch (cause) {
    throw new Error(`its ${name} is damaged: ${messageOf(cause)}`, {cause});
  }
}

/**
 * A feature table or a batch table. The library's own views the file in place, and so fails on
 * the many tiles whose numbers are not aligned.
 */
export class Table {
  readonly json: Record<string, unknown>;
  readonly byteLength: number;

  constructor(
    name: string,
    text: Uint8Array,
    readonly binary: Uint8Array
  ) {
    this.json = parsePaddedJson(text, name);
    this.byteLength = text.length + binary.length;
  }

  extension<Json>(name: string): Json | undefined {
    return (this.json.extensions as Record<string, Json> | undefined)?.[name];
  }

  /** The numbers that a member of the JSON holds or points to. */
  read(
    subject: string,
    member: unknown,
    componentType: string | undefined,
    length: number
  ): NumberList {
    if (typeof member === 'object' && member && !Array.isArray(member)) {
      const {byteOffset = 0} = member as BinaryReference;
      checkCount(`the \`byteOffset\` of ${subject}`, byteOffset, this.binary.length);
      return readNumbers(this.binary.subarray(byteOffset), componentType, length, subject);
    }
    const numbers: unknown[] = Array.isArray(member) ? member : [member];
    if (numbers.length >= length && numbers.every(Number.isFinite)) {
      return Float64Array.from(numbers.slice(0, length) as number[]);
    }
    throw new Error(`${subject} is ${describe(member)}, where ${length} numbers are needed`);
  }

  /** The numbers of a semantic, if the table has it. */
  numbers(semantic: string, componentType: string, length: number): NumberList | undefined {
    const member = this.json[semantic];
    return member === undefined ? undefined : this.read(semantic, member, componentType, length);
  }

  /** A semantic that counts something. */
  count(semantic: string, most?: number): number {
    return checkCount(semantic, this.numbers(semantic, 'UINT32', 1)?.[0], most);
  }

  /** A semantic that is one position. */
  vector(semantic: string): number[] | undefined {
    const numbers = this.numbers(semantic, 'FLOAT32', 3);
    return numbers && [...numbers];
  }

  /** The feature of each point or instance, if the table says. */
  batchIds(count: number): NumberList | undefined {
    const {componentType = 'UINT16'} = (this.json.BATCH_ID ?? {}) as BinaryReference;
    return this.numbers('BATCH_ID', componentType, count);
  }
}
