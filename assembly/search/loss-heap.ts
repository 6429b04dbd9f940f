// The chosen primers in a binary heap: least loss first, and among equals the one chosen longest ago.
// An entry is an i64 loss, the u32 step at which the primer was chosen, and its u32 number.

export const LOSS_BYTES = 16;

@unmanaged
export class LossHeap {
  entriesPtr: usize;
  size: u32;
  /** u32 a candidate: its place in the heap, while it is there. */
  placesPtr: usize;

  @inline loss(at: u32): i64 {
    return load<i64>(this.entriesPtr + (at << 4));
  }

  @inline primer(at: u32): u32 {
    return load<u32>(this.entriesPtr + (at << 4), 12);
  }

  /** The step and the primer together. */
  @inline private tag(at: u32): u64 {
    return load<u64>(this.entriesPtr + (at << 4), 8);
  }

  @inline private precedes(at: u32, loss: i64, tag: u64): bool {
    return this.loss(at) < loss || (this.loss(at) === loss && u32(this.tag(at)) < u32(tag));
  }

  @inline private set(at: u32, loss: i64, tag: u64): void {
    store<i64>(this.entriesPtr + (at << 4), loss);
    store<u64>(this.entriesPtr + (at << 4), tag, 8);
    store<u32>(this.placesPtr + (u32(tag >>> 32) << 2), at);
  }

  private settle(from: u32, loss: i64, tag: u64): void {
    let at = from;
    while (at > 0 && !this.precedes((at - 1) >>> 1, loss, tag)) {
      const parent = (at - 1) >>> 1;
      this.set(at, this.loss(parent), this.tag(parent));
      at = parent;
    }
    for (let child: u32 = 2 * at + 1; child < this.size; child = 2 * at + 1) {
      if (child + 1 < this.size && this.precedes(child + 1, this.loss(child), this.tag(child))) child++;
      if (!this.precedes(child, loss, tag)) break;
      this.set(at, this.loss(child), this.tag(child));
      at = child;
    }
    this.set(at, loss, tag);
  }

  insert(primer: u32, step: u32): void {
    this.settle(this.size++, 0, (u64(primer) << 32) | u64(step));
  }

  remove(primer: u32): void {
    const at = load<u32>(this.placesPtr + (primer << 2));
    const last = --this.size;
    if (at < last) this.settle(at, this.loss(last), this.tag(last));
  }

  addLoss(primer: u32, change: i64): void {
    const at = load<u32>(this.placesPtr + (primer << 2));
    this.settle(at, this.loss(at) + change, this.tag(at));
  }

  /** The primer of least loss other than `spared`, unless that is the only one. */
  least(spared: u32): u32 {
    if (this.primer(0) !== spared || this.size === 1) return this.primer(0);
    return this.primer(this.size > 2 && this.precedes(2, this.loss(1), this.tag(1)) ? 2 : 1);
  }
}
