import { InputError } from "../../common/errors.js";
import { viewOf } from "../source.js";
import { damaged } from "./matrix.js";
import { type NumberType, TIMESTAMP, TYPES } from "./numbers.js";

// The layout is that of NI's "TDMS File Format Internal Structure".

const { i1, u1, i2, u2, i4, u4, i8, u8, f4, f8 } = TYPES;
const NUMBERS: Record<number, NumberType> = {
  1: i1,
  2: i2,
  3: i4,
  4: i8,
  5: u1,
  6: u2,
  7: u4,
  8: u8,
  9: f4,
  10: f8,
  25: f4,
  26: f8,
  68: TIMESTAMP,
};
/** The sizes of what is passed over: nothing, a boolean, and two kinds of complex number. */
const OTHER_BYTES: Record<number, number> = { 0: 0, 33: 1, 524300: 8, 1048589: 16 };
const STRING = 32;
/** DAQmx numbers its types in its own way. */
const DAQMX_NUMBERS = [u1, i1, u2, i2, u4, i4, u8, i8, f4, f8];
const [NO_DATA, AS_BEFORE, DAQMX_ANALOG] = [0xffffffff, 0, 0x1269];
const DAQMX_DIGITAL = [0x126a, 0x1369];
/** Limits of ours, which keep the memory flat. */
const [MAX_OBJECTS, MAX_PROPERTIES, MAX_TEXT_BYTES] = [10_000, 200, 512];
const OF_USE = /^(wf_|NI_Scal|NI_Number_Of_Scales|NI_UnitDescription|unit)|rate|freq|interval|^(fs|dt)$/i;

/** How the values of a channel lie in each chunk of a segment. */
export interface Index {
  count: number;
  /** Of all its values; 0 for DAQmx, where they lie in a shared buffer. */
  bytes: number;
  /** Undefined for what is no signal. */
  type?: NumberType;
  daqmx?: { buffer: number; offset: number; widths: number[] };
}

/** The file, a group or a channel. */
export interface TdmsObject {
  path: string;
  properties: Map<string, number | string>;
  index?: Index;
}

/** What the segments so far have said. Each says only what changes. */
export class Metadata {
  readonly objects = new Map<string, TdmsObject>();
  /** The objects of the present segment, in their order, and whether each has values in it. */
  readonly listed = new Map<TdmsObject, boolean>();

  /** `position` is that of the bytes in the file, for messages. */
  update(bytes: Uint8Array, littleEndian: boolean, isNewList: boolean, position: number): void {
    const fields = new Fields(bytes, littleEndian, position);
    if (isNewList) this.listed.clear();
    for (let count = fields.number(u4); count > 0; count--) {
      const path = fields.text();
      const object: TdmsObject = this.objects.get(path) ?? { path, properties: new Map() };
      if (this.objects.set(path, object).size > MAX_OBJECTS) {
        throw new InputError(`it has more than ${MAX_OBJECTS} channels and groups; export the two coils alone`);
      }
      const kind = fields.number(u4);
      if (kind !== NO_DATA && kind !== AS_BEFORE) object.index = readIndex(fields, kind);
      this.listed.set(object, kind !== NO_DATA);
      for (let left = fields.number(u4); left > 0; left--) {
        const [name, value] = [fields.text(), fields.value()];
        if (value !== undefined && OF_USE.test(name) && object.properties.size < MAX_PROPERTIES)
          object.properties.set(name, value);
      }
    }
  }
}

function readIndex(fields: Fields, kind: number): Index {
  const [code, dimensions, count] = [fields.number(u4), fields.number(u4), fields.number(u8)];
  if (dimensions !== 1) throw fields.damage();
  if (kind !== DAQMX_ANALOG && !DAQMX_DIGITAL.includes(kind)) {
    return { count, type: NUMBERS[code], bytes: code === STRING ? fields.number(u8) : count * fields.bytesOf(code) };
  }
  const scalers = fields.list(() => {
    const [type, buffer, offset] = [DAQMX_NUMBERS[fields.number(u4)], fields.number(u4), fields.number(u4)];
    fields.take(kind === DAQMX_ANALOG ? 8 : 5);
    return { type, buffer, offset };
  });
  const widths = fields.list(() => fields.number(u4));
  if (scalers.length === 0) throw fields.damage();
  const [{ type, buffer, offset }] = scalers;
  const isSignal = kind === DAQMX_ANALOG && scalers.length === 1 && type !== undefined;
  if (isSignal && !(offset + type.bytes <= widths[buffer])) throw fields.damage();
  return { count, bytes: 0, type: isSignal ? type : undefined, daqmx: { buffer, offset, widths } };
}

const UTF8 = new TextDecoder();

/** Reads fields one after another, and never past their end. */
class Fields {
  private readonly view: DataView;
  private at = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly littleEndian: boolean,
    private readonly position: number,
  ) {
    this.view = viewOf(bytes);
  }

  damage(): InputError {
    return damaged("the TDMS file", this.position + this.at);
  }

  /** Returns where the bytes start. */
  take(count: number): number {
    if (!(this.at + count <= this.bytes.length)) throw this.damage();
    this.at += count;
    return this.at - count;
  }

  number({ bytes, read }: NumberType): number {
    return read(this.view, this.take(bytes), this.littleEndian);
  }

  text(): string {
    const length = this.number(u4);
    const start = this.take(length);
    return UTF8.decode(this.bytes.subarray(start, start + Math.min(length, MAX_TEXT_BYTES)));
  }

  list<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let count = this.number(u4); count > 0; count--) items.push(read());
    return items;
  }

  value(): number | string | undefined {
    const code = this.number(u4);
    if (code === STRING) return this.text();
    if (NUMBERS[code]) return this.number(NUMBERS[code]);
    return void this.take(this.bytesOf(code));
  }

  bytesOf(code: number): number {
    const bytes = NUMBERS[code]?.bytes ?? OTHER_BYTES[code];
    if (bytes !== undefined) return bytes;
    const position = this.position + this.at;
    throw new InputError(
      `it has TDMS data type ${code} at byte ${position}, which is not read; save the coils as doubles`,
    );
  }
}
