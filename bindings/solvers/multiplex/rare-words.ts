// Shortlists words that are too long to be shared by chance. Looking for the near sites of all of them would take minutes,
// so a few are drawn for each flank by what their stretches predict. A word with many sites is given up early, which is
// how a target in a repeat is known. Only if the search must use such a word are its products worked out.
import { FOLDS, LEFT_OUT, PAIRING, STANDING, UNCOVERED } from "../../kernel/generated/multiplex.js";
import { type Group, WordDrawer } from "../../kernel/multiplex/shortlist.js";
import { isPlain } from "../../model/dna.js";
import type { ReferenceSample } from "../../model/loci.js";
import { primerKind } from "../../model/primer-kind.js";
import type { Problem } from "../../problem/problem.js";
import { tailOf } from "../../thermo/oligo.js";
import { DimerRisks } from "./dimer-risks.js";
import { type Rows, shunning } from "./rows.js";
import { candidatesIn, type Plan } from "./search.js";
import { basesOf, type Shortlist, type Shortlister, type Word } from "./shortlist.js";
import { copiesOf, SITES_PER_BASE } from "./tables.js";

/** Words for each flank. More leave the search more ways round a dimer, and each costs a look through the genome. */
const EACH = { least: 8, crowded: 18, most: 48, wide: 1000, spare: 2 };
/** A shortlist of up to this many words, and words times bases, costs little more than one pass over the genome does anyway. */
const CHEAP = { words: 6000, work: 4e12 };
/**
 * Past this many words times bases, looking for every drawn word would take many minutes. If pools are small enough for most
 * primers to have no product, a draft is then made by prediction alone, and only what it uses is looked for. That leaves a few
 * more targets flagged.
 */
const DRAFT = { work: 2e14, poolSize: 250, spares: 8, wide: 3 };
/** Up to this many troubled targets all get a wider list, which may hold this many words for each target of the batch. */
const FEW_TROUBLED = 60;
const WIDE_WORDS = 5;
/** Primer3 takes no longer primer unless it is told to. One that is scores as if it had three doublings more sites. */
const PREFERRED = { preferred: 27, longScore: 3 };
/** What a source's price scores, and what a score costs the search, in primers. */
const PENALTY_SCORE = 8;
const SCORE_PRICE = 0.15;
/** The risks of dimers are learned in this many draws of one pair for up to this many targets. */
const LEARNING = { draws: 6, targets: 200 };
/** A word is in a repeat with more sites than this many, plus this many times those of chance. */
const REPEAT = { sites: 30, chance: 4 };
/** The sites that the words in repeats may have between them when their products are worked out. */
const REPEAT_SITES = 1e6;

/** How hard it is to keep a tube free of dimers: its oligos, with those that have tails counted several times. */
function crowdingOf({ settings }: Problem, poolSize: number): number {
  const tailed = tailOf(settings, "left") !== "" || tailOf(settings, "right") !== "";
  return settings.avoidDimers ? 2 * poolSize * (tailed ? 4 : 1) : 0;
}

/** The dimers of two mixtures take as long to find as those of all their members, so fewer are drawn. */
function fewerIfMixed(words: number, { settings: { degeneracy } }: Problem): number {
  return degeneracy > 1 ? Math.round(Math.min(words, 2 * EACH.most) / Math.sqrt(degeneracy)) : words;
}

function wordsEach(problem: Problem, poolSize: number, cheapWords: number): number {
  const wanted = Math.max(
    Math.min(EACH.crowded, 0.7 * Math.sqrt(crowdingOf(problem, poolSize))),
    cheapWords / (2 * problem.targets.length),
  );
  return Math.round(Math.max(EACH.least, Math.min(fewerIfMixed(EACH.most, problem), wanted)));
}

/** The most sites of a word that is in no repeat. */
export async function usualSites(problem: Problem): Promise<number> {
  return Math.ceil(REPEAT.sites + REPEAT.chance * SITES_PER_BASE * (await basesOf(problem)));
}

/** Serves every batch of a job. The kernel memory that it takes must stay until the last is done. */
export class Predictor {
  readonly each: number;
  readonly cheapWords: number;
  private readonly drawer: WordDrawer;
  private learned: boolean;

  constructor(
    private readonly problem: Problem,
    readonly poolSize: number,
    readonly bases: number,
  ) {
    const crowding = crowdingOf(problem, poolSize);
    const dimerWeight = 0.5 * Math.log2(1 + crowding / 20);
    this.drawer = new WordDrawer(problem.flanks.kernel, (problem.sample as ReferenceSample).sequence, {
      dimerWeight,
      ...PREFERRED,
    });
    this.cheapWords = Math.min(CHEAP.words, CHEAP.work / bases);
    this.each = wordsEach(problem, poolSize, this.cheapWords);
    this.learned = crowding === 0;
  }

  /** Up to about `each` words for each flank of these rows, as one list for each. The best come first. */
  async draw(rows: Rows, wanted: readonly number[], each: number): Promise<Word[][]> {
    if (!this.learned) await this.learn(rows);
    const { problem } = this;
    const { hairpinTm } = primerKind(problem.settings);
    const hairpins = hairpinTm === undefined ? undefined : { tm: hairpinTm, conditions: problem.settings };
    const { groups, owners, listing, penalties } = await this.list(rows, wanted, each);
    const scores = penalties.slice();
    const drawn = await this.drawer.draw(listing, scores, groups, hairpins);
    const lists = wanted.map((): Word[] => []);
    for (const [group, words] of drawn.entries()) {
      const best = words.reduce(
        (least, word) => Math.min(least, scores[word & ~FOLDS] - penalties[word & ~FOLDS]),
        Infinity,
      );
      for (const marked of words) {
        const word = marked & ~FOLDS;
        const sequence = listing.spell(word);
        // The kernel folded the reference's word, which is only one member of a degenerate one.
        const folds = listing.prices && !isPlain(sequence) ? undefined : marked !== word;
        const price = SCORE_PRICE * (scores[word] - penalties[word] - best);
        lists[owners[group]].push({ sequence, folds, price, penalty: listing.prices?.[word] });
      }
    }
    return lists;
  }

  private async learn(rows: Rows): Promise<void> {
    const { settings, keptPrimers } = this.problem;
    const step = Math.ceil(rows.rows.length / LEARNING.targets);
    const some = [...rows.rows.keys()].filter((row) => row % step === 0);
    const { groups, listing, penalties } = await this.list(rows, some, 1);
    const risks = new DimerRisks(settings);
    const tails = [tailOf(settings, "left"), tailOf(settings, "right")];
    for (let draw = 0; draw <= LEARNING.draws; draw++) {
      for (const { sequence, oligo = sequence } of keptPrimers.slice(0, 4 * LEARNING.targets)) risks.add(oligo);
      this.drawer.risks = risks.risks;
      if (draw === LEARNING.draws) break;
      for (const words of await this.drawer.draw(listing, penalties.slice(), groups)) {
        for (const [at, word] of words.subarray(0, 2).entries()) risks.add(tails[at] + listing.spell(word));
      }
    }
    this.learned = true;
  }

  /** Each row is a group, and so is each run from it on that one amplicon could hold. */
  private async list({ targets, rows }: Rows, wanted: readonly number[], count: number) {
    const { problem } = this;
    const room = 2 * primerKind(problem.settings).shortest;
    const places = new Map<number, number>();
    const flankOf = (row: number): number => 2 * (places.get(row) ?? places.set(row, places.size).size - 1);
    const groups: Group[] = [];
    const owners: number[] = [];
    for (const [owner, row] of wanted.entries()) {
      const { start, end, budget, least, readReach, duty } = rows[row];
      if (duty === STANDING) continue;
      const left = flankOf(row);
      const add = (last: number, words: number): void => {
        const added = rows[last].end - end;
        groups.push({
          left,
          right: flankOf(last) + 1,
          budget: budget - added,
          least: least - added,
          readReach: readReach - added,
          count: words,
        });
        owners.push(owner);
      };
      add(row, count);
      const run: number[] = [];
      for (let next = row + 1; next < rows.length && rows[next].start - start < budget && count > 1; next++) {
        if (rows[next].end > end && rows[next].end - end + room <= budget && rows[next].duty !== STANDING)
          run.push(next);
      }
      // The longest runs may have no pair.
      for (const last of new Set([run.at(-1), run.at(-2), run[run.length >> 1]]))
        if (last !== undefined) add(last, Math.ceil(count / 3));
    }
    const listed = Uint32Array.from(places.keys(), (row) => targets[row]);
    const listing = await problem.candidates.list(listed);
    const { table, lengths, prices } = listing;
    const penalties = prices?.map((price) => PENALTY_SCORE * price) ?? new Float32Array(table.candidateCount);
    for (let flank = 0; flank < 2 * listed.length; flank++) {
      const priceAt = shunning(problem, listed[flank >> 1], flank & 1);
      for (let site = table.first[flank]; priceAt && site < table.first[flank + 1]; site++) {
        const word = table.candidate[site];
        penalties[word] += priceAt(table.reach[site] - (typeof lengths === "number" ? lengths : lengths[word]));
      }
    }
    return { groups, owners, listing, penalties };
  }
}

/** The first word of each list, then the second of each, and so on. */
function interleaved(lists: readonly Word[][]): Word[] {
  const words: Word[] = [];
  for (let rank = 0, open = lists; open.length > 0; rank++) {
    open = open.filter(({ length }) => length > rank);
    for (const list of open) words.push(list[rank]);
  }
  return words;
}

export class RareWords implements Shortlister {
  private lists: Word[][] = [];
  /** Whether there was a draft, and whether its words have yet to be looked for. */
  private drafted: boolean = false;
  private unpriced: boolean = false;

  /** `mayDraft` says that all targets are to be covered, so that a draft's choices can stand. */
  constructor(
    private readonly problem: Problem,
    private readonly rows: Rows,
    private readonly predictor: Predictor,
    private readonly mayDraft: boolean = false,
  ) {}

  async first(): Promise<Shortlist> {
    const { predictor, rows } = this;
    this.lists = await this.draw([...rows.rows.keys()], predictor.each);
    const spares = interleaved(this.lists);
    const dear = spares.length * predictor.bases > DRAFT.work;
    this.drafted = this.unpriced = this.mayDraft && dear && predictor.poolSize <= DRAFT.poolSize;
    return { required: [], spares, draft: this.drafted };
  }

  async wider(
    { multiplex, state, troubles, pairs: chosen }: Plan,
    all: readonly number[],
  ): Promise<Shortlist | undefined> {
    // Where dimers are many, it is effort that they want and not more words.
    const troubled = all.length > FEW_TROUBLED ? all.filter((row) => troubles[row] !== PAIRING) : all;
    if (troubled.length === 0 && !this.unpriced) return undefined;
    const { predictor, lists } = this;
    const { candidates, pairs, kept } = multiplex;
    const sitesOf = new Map(
      candidates.flatMap(({ sequence }, at) => (pairs?.capped[at] ? [[sequence, pairs.sites[at]]] : [])),
    );
    const known = new Map(lists.flat().map((word) => [word.sequence, word]));
    const required = candidatesIn(state).flatMap((at) =>
      at < kept ? [] : (known.get(candidates[at].sequence) as Word),
    );
    const cheap = predictor.cheapWords;
    if (this.unpriced) {
      this.unpriced = false;
      return { required, spares: interleaved(lists.map((words) => words.slice(0, cheap / lists.length))) };
    }
    // A target that merely meets another primer by chance has enough words already, unless so few are troubled that all can have more.
    const spent = Math.max(cheap, (this.drafted ? DRAFT.wide : WIDE_WORDS) * lists.length);
    const isHard = (row: number): boolean =>
      troubles[row] === UNCOVERED ||
      (pairs !== undefined && copiesOf(pairs, chosen[2 * row], chosen[2 * row + 1], usual) > 0);
    const usual = await usualSites(this.problem);
    const hard = 8 * predictor.each * troubled.length <= spent ? troubled : troubled.filter(isHard);
    const each = Math.min(fewerIfMixed(EACH.wide, this.problem), Math.floor(spent / (2 * hard.length)));
    const widens = hard.length > 0 && each > predictor.each;
    if (!widens && !this.drafted && !required.some(({ sequence }) => sitesOf.has(sequence))) return undefined;

    // Of the words in repeats, those in use and the troubled targets' least common ones get their products worked out.
    const bySites = (a: Word, b: Word): number =>
      (sitesOf.get(a.sequence) as number) - (sitesOf.get(b.sequence) as number);
    const inRepeats = (words: readonly Word[]): Word[] => words.filter(({ sequence }) => sitesOf.has(sequence));
    const priced = new Set([
      ...inRepeats(required),
      ...troubled.flatMap((row) =>
        inRepeats(lists[row])
          .sort(bySites)
          .slice(0, 2 * EACH.spare),
      ),
    ]);
    let left = REPEAT_SITES;
    for (const word of [...priced].sort(bySites)) {
      const sites = sitesOf.get(word.sequence) as number;
      left -= sites;
      if (left >= 0) word.mostSites = 3 * sites;
    }
    const wide = widens ? await this.draw(hard, each) : [];
    for (const [at, words] of wide.entries())
      lists[hard[at]].push(...words.filter(({ sequence }) => !known.has(sequence)));
    const [whole, some] = [new Set(this.drafted ? hard : troubled), new Set(troubled)];
    const spares = Math.max(this.drafted ? 0 : 2 * EACH.spare, cheap / lists.length);
    const wanted = lists.map((words, row) =>
      words
        .filter((word) => priced.has(word) || !sitesOf.has(word.sequence))
        .slice(0, whole.has(row) || troubles[row] === LEFT_OUT ? Infinity : some.has(row) ? DRAFT.spares : spares),
    );
    return { required, spares: interleaved(wanted) };
  }

  private async draw(wanted: readonly number[], each: number): Promise<Word[][]> {
    const [lists, mostSites] = [await this.predictor.draw(this.rows, wanted, each), await usualSites(this.problem)];
    for (const words of lists) for (const word of words) word.mostSites = mostSites;
    return lists;
  }
}
