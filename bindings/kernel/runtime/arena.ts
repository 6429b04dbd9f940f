import { PrimercoverError } from "../../model/errors.js";
import { formatCount } from "../../model/text.js";
import { SIZE_OF, STRUCTS } from "../generated/interface.js";

const PAGE = 65_536;
/** The first page holds the kernel's static data. */
const FIRST_PTR = PAGE;
/** A cache line: no two allocations share one, and a read of up to this many bytes past an end is safe. */
const PADDING = 64;
/** Growth interrupts every thread, so it comes in large steps. Pages cost nothing until they are touched. */
const GROWTH = 32 * 2 ** 20;

type Structs = typeof STRUCTS;
export type StructName = keyof Structs;
export type Fields<Name extends StructName> = Record<keyof Structs[Name], number>;
type FieldType = keyof typeof VIEW_NAMES;

/** What `DataView` calls each type. */
const VIEW_NAMES = {
  i8: "Int8",
  u8: "Uint8",
  i16: "Int16",
  u16: "Uint16",
  i32: "Int32",
  u32: "Uint32",
  i64: "BigInt64",
  u64: "BigUint64",
  f32: "Float32",
  f64: "Float64",
} as const;

const fieldsOf = (name: StructName): Record<string, readonly [offset: number, type: FieldType]> => STRUCTS[name];

/** Where a field lies in one of the kernel's classes, in bytes. */
export function offsetOf<Name extends StructName>(name: Name, field: keyof Structs[Name] & string): number {
  return fieldsOf(name)[field][0];
}

/**
 * The kernel's memory, handed out as a stack. Growth detaches the views of an unshared memory,
 * so take a view after the last `alloc` before its use, and do not keep it.
 */
export abstract class Arena {
  private top: number = FIRST_PTR;
  /** Memory from here on has never been handed out, so it is still zero. */
  private fresh: number = FIRST_PTR;
  /** Bytes that may be in use at once. */
  limit: number = 0;

  constructor(readonly memory: WebAssembly.Memory) {}

  /** Bytes that can still be allocated. */
  get spare(): number {
    return this.limit - this.top;
  }

  /** The most bytes that have been in use at once. */
  get peak(): number {
    return this.fresh;
  }

  /** Returns a pointer to `bytes` zeroed bytes. */
  alloc(bytes: number): number {
    const used = this.fresh;
    const ptr = this.reserve(bytes);
    if (ptr < used) this.clear(ptr, Math.min(this.top, used) - ptr);
    return ptr;
  }

  /** Zeroes bytes. A typed array would fill shared memory one element at a time. */
  abstract clear(ptr: number, bytes: number): void;

  /** As `alloc`, but the bytes may hold anything. */
  reserve(bytes: number): number {
    const ptr = this.top;
    const top = ptr + Math.ceil(bytes / PADDING + 1) * PADDING;
    if (!(top <= this.limit)) throw this.exhausted(top);
    const size = this.memory.buffer.byteLength;
    if (top > size) {
      try {
        this.memory.grow(Math.ceil((Math.min(top + GROWTH, this.limit) - size) / PAGE));
      } catch (cause) {
        throw this.exhausted(top, cause);
      }
    }
    this.top = top;
    this.fresh = Math.max(this.fresh, top);
    return ptr;
  }

  /** Makes sure that the next `bytes` exist, without allocating them, and returns where they end. */
  protected lookAhead(bytes: number): number {
    const { top, fresh } = this;
    this.reserve(bytes);
    [this.top, this.fresh] = [top, fresh];
    return top + bytes;
  }

  /** Allocates a copy of an array. */
  put(array: ArrayBufferView): number {
    const ptr = this.reserve(array.byteLength);
    this.u8(ptr, array.byteLength).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    return ptr;
  }

  /** A mark for `release`. */
  mark(): number {
    return this.top;
  }

  /** Frees everything allocated since `mark`, or everything. */
  release(mark: number = FIRST_PTR): void {
    this.top = mark;
  }

  /** Runs `work`, then frees whatever it allocated. */
  async scoped<T>(work: () => Promise<T>): Promise<T> {
    const mark = this.mark();
    const result = await work();
    this.release(mark);
    return result;
  }

  /** Allocates one of the kernel's `@unmanaged` classes. Fields that are left out are zero. */
  struct<Name extends StructName>(name: Name, fields: Partial<Fields<Name>>): number {
    const ptr = this.alloc(SIZE_OF[name]);
    this.write(name, ptr, fields);
    return ptr;
  }

  write<Name extends StructName>(name: Name, ptr: number, fields: Partial<Fields<Name>>): void {
    const view = new DataView(this.memory.buffer, ptr);
    for (const [field, [offset, type]] of Object.entries(fieldsOf(name))) {
      const value = fields[field as keyof Fields<Name>];
      if (value === undefined) continue;
      if (type === "i64" || type === "u64") view.setBigUint64(offset, BigInt(value), true);
      else view[`set${VIEW_NAMES[type]}`](offset, value, true);
    }
  }

  /** Reads a struct. A 64-bit integer is exact up to 2^53. */
  read<Name extends StructName>(name: Name, ptr: number): Fields<Name> {
    const view = new DataView(this.memory.buffer, ptr);
    const values = Object.entries(fieldsOf(name)).map(([field, [offset, type]]) => [
      field,
      Number(view[`get${VIEW_NAMES[type]}`](offset, true)),
    ]);
    return Object.fromEntries(values);
  }

  u8(ptr: number, length: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, ptr, length);
  }

  u16(ptr: number, length: number): Uint16Array {
    return new Uint16Array(this.memory.buffer, ptr, length);
  }

  u32(ptr: number, length: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, ptr, length);
  }

  i32(ptr: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, ptr, length);
  }

  u64(ptr: number, length: number): BigUint64Array {
    return new BigUint64Array(this.memory.buffer, ptr, length);
  }

  f32(ptr: number, length: number): Float32Array {
    return new Float32Array(this.memory.buffer, ptr, length);
  }

  f64(ptr: number, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, ptr, length);
  }

  private exhausted(needed: number, cause?: unknown): PrimercoverError {
    const megabytes = (bytes: number): string => `${formatCount(Math.ceil(bytes / 2 ** 20))} MB`;
    const obstacle = cause ? "which the system refused" : `and the limit is ${megabytes(this.limit)}`;
    return new PrimercoverError(
      "LIMIT_EXCEEDED",
      `this job needs at least ${megabytes(needed)} of memory, ${obstacle}. ` +
        "Use fewer targets or a smaller --max-amplicon, or raise --max-memory if it is set",
      { cause },
    );
  }
}
