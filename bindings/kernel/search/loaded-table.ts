import type { SiteTable } from "../../model/sites.js";
import type { Kernel } from "../runtime/kernel.js";

/** A site table in kernel memory (assembly/search/sites.ts). */
export class LoadedTable {
  readonly ptr: number;
  readonly targets: number;
  readonly sites: number;
  readonly candidates: number;
  readonly largestBudget: number;
  private hasColumns: boolean = false;

  constructor(
    readonly kernel: Kernel,
    table: SiteTable,
  ) {
    this.targets = table.budget.length;
    this.sites = table.candidate.length;
    this.candidates = table.candidateCount;
    this.largestBudget = table.budget.reduce((a, b) => Math.max(a, b), 1);
    this.ptr = kernel.struct("Sites", {
      targets: this.targets,
      candidates: this.candidates,
      budgetPtr: kernel.put(table.budget),
      startPtr: kernel.put(table.start),
      firstPtr: kernel.put(table.first),
      candidatePtr: kernel.put(table.candidate),
      reachPtr: kernel.put(table.reach),
    });
  }

  /** Lists each candidate's sites, which a walk needs and the bound does not. */
  withColumns(): this {
    const { kernel } = this;
    if (this.hasColumns) return this;
    const columns = {
      columnFirstPtr: kernel.alloc(4 * this.candidates + 8),
      columnsPtr: kernel.reserve(8 * this.sites),
    };
    kernel.write("Sites", this.ptr, columns);
    kernel.exports.listColumns(this.ptr);
    this.hasColumns = true;
    return this;
  }
}
