/** A minimisation over variables that lie between 0 and 1, with its rows in compressed sparse form. */
export interface ProgrammeData {
  cost: Float64Array;
  /** 1 where a variable must be 0 or 1 in the integer programme. */
  binary: Int32Array;
  /** Row r is `Σ values[i] · x[indices[i]] ≥ least[r]`, for i from `starts[r]` to `starts[r + 1] - 1`. */
  least: Float64Array;
  starts: Int32Array;
  indices: Int32Array;
  values: Float64Array;
}

/** Builds a linear or integer programme, one variable or row at a time. */
export class Programme {
  private readonly cost: number[] = [];
  private readonly binary: number[] = [];
  private readonly least: number[] = [];
  private readonly starts: number[] = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];

  get variableCount(): number {
    return this.cost.length;
  }

  get rowCount(): number {
    return this.least.length;
  }

  get entryCount(): number {
    return this.indices.length;
  }

  /** Adds `count` variables that are 0 or 1, and returns the index of the first. */
  addChoices(count: number, cost: number = 1): number {
    for (let added = 0; added < count; added++) {
      this.cost.push(cost);
      this.binary.push(1);
    }
    return this.cost.length - count;
  }

  /** Adds a variable that costs nothing and may take any value from 0 to 1. */
  addShare(): number {
    this.binary.push(0);
    return this.cost.push(0) - 1;
  }

  /** Requires `Σ plus − Σ minus ≥ least`, and returns the row's index. A variable may be named more than once. */
  addRow(plus: Iterable<number>, minus: Iterable<number>, least: number): number {
    const terms = new Map<number, number>();
    for (const variable of plus) terms.set(variable, (terms.get(variable) ?? 0) + 1);
    for (const variable of minus) terms.set(variable, (terms.get(variable) ?? 0) - 1);
    for (const [variable, value] of terms) {
      if (value === 0) continue;
      this.indices.push(variable);
      this.values.push(value);
    }
    this.starts.push(this.indices.length);
    return this.least.push(least) - 1;
  }

  data(): ProgrammeData {
    return {
      cost: Float64Array.from(this.cost),
      binary: Int32Array.from(this.binary),
      least: Float64Array.from(this.least),
      starts: Int32Array.from(this.starts),
      indices: Int32Array.from(this.indices),
      values: Float64Array.from(this.values),
    };
  }
}
