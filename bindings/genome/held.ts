// A reference that is kept at two bits a base, outside the kernel's memory, so that later passes need not read it.
// Its contigs are laid end to end and cut into blocks. Nothing is lost: it gives back the same letters.
import type { Kernel } from "../kernel/runtime/kernel.js";
import { BLOCK, type Block, BlockReader, BlockWriter } from "../kernel/sequence/blocks.js";
import type { Stage } from "../model/job.js";
import type { Contig } from "../model/loci.js";
import { IDLE_SINK, planReads, type Reference, type Sink, type Span } from "./sink.js";

interface Held {
  contigs: readonly Contig[];
  blocks: readonly Block[];
}

/** Packs what passes on its way to another sink, for as long as nothing has been left out. */
class Holder implements Sink {
  readonly demand: number;
  readonly stage?: Stage;
  readonly cased: boolean = true;
  readonly packed?: Sink["packed"];
  private writer?: BlockWriter;
  private contigs: Contig[] = [];
  private contig: Contig = { name: "", length: 0 };

  constructor(
    private readonly kernel: Kernel,
    private readonly sink: Sink,
    private readonly eager: boolean,
  ) {
    this.demand = eager ? Infinity : sink.demand;
    this.stage = sink.stage;
    if (!sink.packed) return;
    this.packed = (piece, from, position, count) => {
      this.hold(position, count, (writer, done, taken) => writer.packed(piece, from + done, taken));
      return sink.packed?.(piece, from, position, count);
    };
  }

  start(contigs?: readonly Contig[]): void {
    this.sink.start(contigs);
    this.writer = new BlockWriter(this.kernel);
    this.contigs = [];
  }

  open(name: string): void {
    this.contig = { name, length: 0 };
    this.contigs.push(this.contig);
    this.sink.open(name);
  }

  wanted(length: number): Span[] {
    return this.eager ? [[0, length]] : this.sink.wanted(length);
  }

  letters(lettersPtr: number, position: number, count: number): void | Promise<void> {
    this.hold(position, count, (writer, done, taken) => writer.letters(lettersPtr + done, taken));
    return this.sink.letters(lettersPtr, position, count);
  }

  close(length: number): void | Promise<void> {
    if (length !== this.contig.length) this.writer = undefined;
    return this.sink.close(length);
  }

  lacking(): boolean {
    return this.sink.lacking?.() ?? false;
  }

  /** To be called before anything is allocated after the pass, which has freed the writer's memory. */
  finish(): Held | undefined {
    return this.writer && { contigs: this.contigs, blocks: this.writer.finish() };
  }

  private hold(
    position: number,
    count: number,
    write: (writer: BlockWriter, done: number, taken: number) => void,
  ): void {
    if (position !== this.contig.length) this.writer = undefined;
    this.contig.length += count;
    for (let done = 0; this.writer && done < count; ) {
      const taken = Math.min(count - done, this.writer.room);
      write(this.writer, done, taken);
      done += taken;
    }
  }
}

async function scanHeld({ contigs, blocks }: Held, kernel: Kernel, sink: Sink): Promise<void> {
  const reader = new BlockReader(kernel);
  let origin = 0;
  sink.start(contigs);
  for (const { name, length } of contigs) {
    sink.open(name);
    for (const [start, end] of planReads(sink.wanted(length), length, Infinity)) {
      for (let position = start; position < end; ) {
        const [block, from] = [blocks[Math.floor((origin + position) / BLOCK)], (origin + position) % BLOCK];
        const count = Math.min(end - position, BLOCK - from);
        if (sink.packed)
          await sink.packed(reader.packed(block, from, count, sink.cased ?? false), from % 64, position, count);
        else await sink.letters(reader.letters(block, from, count), position, count);
        position += count;
        kernel.job.report(sink.stage ?? "reading", (origin + position) / (blocks.length * BLOCK));
        await kernel.job.yield();
      }
    }
    await sink.close(length);
    origin += length;
  }
}

export class HeldReference implements Reference {
  readonly name: string;
  /** Set where it outlives a job. */
  sample?: Reference["sample"];
  private content: Reference | Held;

  constructor(
    reference: Reference,
    private readonly eager: boolean,
  ) {
    this.name = reference.name;
    this.content = reference;
  }

  async contigs(kernel: Kernel): Promise<readonly Contig[]> {
    if (this.eager) await this.load(kernel);
    return "blocks" in this.content ? this.content.contigs : this.content.contigs(kernel);
  }

  async scan(kernel: Kernel, sink: Sink): Promise<void> {
    const { content } = this;
    if ("blocks" in content) return kernel.scoped(() => scanHeld(content, kernel, sink));
    const holder = new Holder(kernel, sink, this.eager);
    await content.scan(kernel, holder);
    this.content = holder.finish() ?? content;
  }

  /** Makes sure that nothing more will be read. */
  async load(kernel: Kernel): Promise<void> {
    if ("blocks" in this.content) return;
    await this.scan(kernel, { ...IDLE_SINK, demand: Infinity, wanted: (length) => [[0, length]], packed() {} });
  }
}

/** It is packed during the first pass that reads all of it. Where it is `eager`, the very first pass does so. */
export function holdReference(reference: Reference, eager: boolean = false): HeldReference {
  return reference instanceof HeldReference ? reference : new HeldReference(reference, eager);
}
