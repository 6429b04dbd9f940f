// A binary heap of primers by rank. An entry is a u64 word, a u32 gain and a u32 index.
import { outranks } from "./shortlist";

export const HEAP_ENTRY_BYTES = 16;

@unmanaged
export class Heap {
  entriesPtr: usize;
  size: u32;
  capacity: u32;

  @inline word(at: u32): u64 {
    return load<u64>(this.entriesPtr + (at << 4));
  }

  @inline gain(at: u32): u32 {
    return load<u32>(this.entriesPtr + (at << 4), 8);
  }

  @inline primer(at: u32): u32 {
    return load<u32>(this.entriesPtr + (at << 4), 12);
  }

  @inline set(at: u32, word: u64, gain: u32, primer: u32): void {
    store<u64>(this.entriesPtr + (at << 4), word);
    store<u32>(this.entriesPtr + (at << 4), gain, 8);
    store<u32>(this.entriesPtr + (at << 4), primer, 12);
  }

  push(word: u64, gain: u32, primer: u32): void {
    if (!ASC_NO_ASSERT) assert(this.size < this.capacity);
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >>> 1;
      if (!outranks(gain, word, this.gain(parent), this.word(parent))) break;
      this.set(at, this.word(parent), this.gain(parent), this.primer(parent));
      at = parent;
    }
    this.set(at, word, gain, primer);
  }

  replaceTop(word: u64, gain: u32, primer: u32): void {
    let at: u32 = 0;
    for (let child: u32 = 1; child < this.size; child = 2 * at + 1) {
      const other = child + 1;
      if (other < this.size && outranks(this.gain(other), this.word(other), this.gain(child), this.word(child)))
        child++;
      if (!outranks(this.gain(child), this.word(child), gain, word)) break;
      this.set(at, this.word(child), this.gain(child), this.primer(child));
      at = child;
    }
    this.set(at, word, gain, primer);
  }

  pop(): void {
    const last = --this.size;
    if (last > 0) this.replaceTop(this.word(last), this.gain(last), this.primer(last));
  }
}
