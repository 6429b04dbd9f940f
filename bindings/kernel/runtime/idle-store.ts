/** How long something that is not in use keeps its threads and its memory. */
const IDLE_MS = 2000;

interface Entry<Item extends object> {
  item: WeakRef<Item>;
  /** Its callback holds the item, so it is dropped when it fires. */
  timer?: ReturnType<typeof setTimeout>;
}

/**
 * Keeps things that are costly to make between their uses. After a pause one is told to `rest`, and left to the garbage
 * collector. It can be taken until that comes, so that no more ever exist than have been in use at once.
 */
export class IdleStore<Item extends { rest(): void }> {
  private entries: Entry<Item>[] = [];

  put(item: Item): void {
    const entry: Entry<Item> = { item: new WeakRef(item) };
    entry.timer = setTimeout(() => {
      entry.timer = undefined;
      item.rest();
    }, IDLE_MS);
    entry.timer.unref?.();
    this.entries.push(entry);
  }

  /** The last that was put, of those that fit. */
  take(fits: (item: Item) => boolean): Item | undefined {
    this.entries = this.entries.filter(({ item }) => item.deref());
    const at = this.entries.findLastIndex(({ item }) => fits(item.deref() as Item));
    if (at < 0) return undefined;
    const [{ item, timer }] = this.entries.splice(at, 1);
    clearTimeout(timer);
    return item.deref();
  }
}
