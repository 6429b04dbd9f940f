/** A site table (bindings/model/sites.ts), with each candidate's sites listed as well. */
@unmanaged
export class Sites {
  targets: u32;
  candidates: u32;
  budgetPtr: usize;
  startPtr: usize;
  firstPtr: usize;
  candidatePtr: usize;
  reachPtr: usize;
  /** u32 a candidate, and one more: where its column starts. */
  columnFirstPtr: usize;
  /** Two u32 a site: its flank and its place in the table, by candidate and then by flank. */
  columnsPtr: usize;

  @inline budget(target: u32): i32 {
    return i32(load<u16>(this.budgetPtr + (target << 1)));
  }

  @inline start(flank: u32): i32 {
    return i32(load<u16>(this.startPtr + (flank << 1)));
  }

  @inline first(flank: u32): u32 {
    return load<u32>(this.firstPtr + (flank << 2));
  }

  @inline candidate(site: u32): u32 {
    return load<u32>(this.candidatePtr + (site << 2));
  }

  @inline reach(site: u32): i32 {
    return i32(load<u16>(this.reachPtr + (site << 1)));
  }

  @inline column(candidate: u32): usize {
    return this.columnsPtr + (load<u32>(this.columnFirstPtr + (candidate << 2)) << 3);
  }
}

/** Fills the columns by a counting sort. `columnFirstPtr` must be zero, with room for two more than the candidates. */
export function listColumns(sites: Sites): void {
  const countsPtr = sites.columnFirstPtr;
  for (let site: u32 = 0, end = sites.first(2 * sites.targets); site < end; site++) {
    const ptr = countsPtr + (sites.candidate(site) << 2);
    store<u32>(ptr, load<u32>(ptr, 8) + 1, 8);
  }
  for (let ptr = countsPtr; ptr < countsPtr + (sites.candidates << 2); ptr += 4) {
    store<u32>(ptr, load<u32>(ptr, 4) + load<u32>(ptr, 8), 8);
  }
  for (let flank: u32 = 0; flank < 2 * sites.targets; flank++) {
    for (let site = sites.first(flank), end = sites.first(flank + 1); site < end; site++) {
      const ptr = countsPtr + (sites.candidate(site) << 2);
      const at = load<u32>(ptr, 4);
      store<u32>(ptr, at + 1, 4);
      store<u32>(sites.columnsPtr + (at << 3), flank);
      store<u32>(sites.columnsPtr + (at << 3), site, 4);
    }
  }
}
