/** Where a mean discharge lies on the head: generalised, bilateral or focal, and on which side. */
import {
  canonicalElectrode,
  electrodePosition,
  electrodeSide,
  mirrorElectrode,
} from '../../eeg/electrodes.ts';
import { dot, mean, median, sum } from '../../stats/descriptive.ts';
import { type Template, templateSpan } from '../template.ts';

export interface FieldExtent {
  extent: 'generalised' | 'bilateral' | 'focal';
  /** Left or right only where one side is clearly the larger. Null for channels that name no scalp electrode. */
  side: 'left' | 'right' | 'midline' | 'bilateral' | 'generalised' | null;
  /** Where it is largest, such as `anterior temporal`. */
  region: string | null;
}

/** The first pattern that fits an electrode's name gives its region. */
const REGIONS = [
  [/^(N?Fp|N)/, 'frontopolar'],
  [/^(F(7|8|9|10)|F?FT|T[12]$)/, 'anterior temporal'],
  [/^(P(7|8|9|10)|TP)/, 'posterior temporal'],
  [/^T/, 'temporal'],
  [/^(FC|C)/, 'central'],
  [/^(AF|F)/, 'frontal'],
  [/^(PO|O|I)/, 'occipital'],
  [/^P/, 'parietal'],
] as const;

/** The whole sharp component is weighed, since one side may lead the other by some milliseconds. */
const SHARP_PART_SECONDS = { before: 0.08, after: 0.12 };
/** A side's size is that of its largest electrodes: this share of them, three in the 10-20 system. */
const LARGEST_SHARE = 3 / 8;
/**
 * Of the smaller side to the larger. Set on the clips of Jing et al. 2023, where generalised spike-and-wave
 * gave 0.67 or more and lateralised periodic discharges 0.57 or less.
 */
const SYMMETRIC_BALANCE = 0.6;
/** The two poles of one tangential source can be equally large, but swing against each other. */
const SYMMETRIC_AGREEMENT = 0.1;
/** The smaller side still shows the same discharge plainly. */
const BILATERAL = { balance: 0.5, agreement: 0.5 };
/**
 * The electrode opposite the largest shows at least this share of its wave, up to so much earlier or later.
 * Otherwise what the two sides share is the background that a few events leave in their mean.
 */
const MIRRORED = { share: 0.35, leadSeconds: 0.02 };
/** An electrode takes part when it has this share of the largest. */
const INVOLVED = 0.38;
/** Six of 19 electrodes: the ACNS counts a field as generalised even when it is only bifrontal. */
const GENERALISED_SHARE = 0.3;

type Traces = Map<string, number[]>;

export function regionOf(electrode: string): string | null {
  return REGIONS.find(([pattern]) => pattern.test(electrode))?.[1] ?? null;
}

export function fieldExtentOf(template: Template): FieldExtent {
  const traces = electrodeTraces(template);
  const sizes = new Map([...traces].map(([electrode, trace]) => [electrode, Math.hypot(...trace)]));
  const [peak] = electrodesOf(template.names[template.target]).sort((a, b) => sizes.get(b)! - sizes.get(a)!);
  if (!peak) return { extent: 'focal', side: null, region: null };
  const region = regionOf(peak);
  const focal: FieldExtent = { extent: 'focal', side: electrodeSide(peak), region };
  const opposite = traces.get(mirrorElectrode(peak));
  if (!opposite || shareShown(traces.get(peak)!, opposite, template.rateHz) < MIRRORED.share) return focal;

  const { larger, balance, agreement } = symmetryOf(traces);
  if (balance >= SYMMETRIC_BALANCE && agreement >= SYMMETRIC_AGREEMENT) {
    if (isWidespread(sizes)) return { extent: 'generalised', side: 'generalised', region };
    return focal.side === 'midline' ? focal : { extent: 'bilateral', side: 'bilateral', region };
  }
  if (balance >= BILATERAL.balance && agreement >= BILATERAL.agreement)
    return { extent: 'bilateral', side: larger, region };
  return focal.side === 'midline' && balance < BILATERAL.balance ? { ...focal, side: larger } : focal;
}

/** One for a referential channel, two for a bipolar one, and none where it names no scalp electrode. */
function electrodesOf(name: string): string[] {
  const electrodes = name.split('-').map(canonicalElectrode);
  return electrodes.every((electrode) => electrode !== null) ? electrodes : [];
}

/**
 * Each electrode's sharp component against the median electrode. Against the average, a large focus would show
 * upside down on the other side, and pass for a wide field.
 */
function electrodeTraces({ names, waveforms, rateHz }: Template): Traces {
  const { before } = templateSpan(rateHz);
  const [from, to] = [-SHARP_PART_SECONDS.before, SHARP_PART_SECONDS.after].map(
    (seconds) => before + Math.round(seconds * rateHz),
  );
  const channels = names.map((name, row) => {
    const part = Array.from(waveforms[row].subarray(from, to));
    const level = mean(part);
    return { electrodes: electrodesOf(name), trace: part.map((value) => value - level) };
  });
  const single = channels.filter(({ electrodes }) => electrodes.length === 1);
  const groups =
    single.length > 0
      ? [new Map(single.map(({ electrodes, trace }) => [electrodes[0], trace]))]
      : chainsOf(channels.filter(({ electrodes }) => electrodes.length === 2));
  return new Map(groups.flatMap((group) => [...againstMedian(group)]));
}

/** Undoes a bipolar montage by adding along its chains. Voltages compare only within a chain. */
function chainsOf(pairs: readonly { electrodes: string[]; trace: number[] }[]): Traces[] {
  const chains: Traces[] = [];
  for (const first of pairs) {
    if (chains.some((chain) => chain.has(first.electrodes[0]))) continue;
    const chain: Traces = new Map([[first.electrodes[0], first.trace.map(() => 0)]]);
    for (const [reached, voltage] of chain) {
      for (const { electrodes, trace } of pairs) {
        const place = electrodes.indexOf(reached);
        if (place < 0 || chain.has(electrodes[1 - place])) continue;
        chain.set(
          electrodes[1 - place],
          voltage.map((value, at) => value + (place === 0 ? -trace[at] : trace[at])),
        );
      }
    }
    chains.push(chain);
  }
  return chains;
}

/** A handful of electrodes have no quiet majority, and keep the reference that they came with. */
function againstMedian(traces: Traces): Traces {
  const all = [...traces.values()];
  if (all.length < 3) return traces;
  const middle = all[0].map((_, at) => median(all.map((trace) => trace[at])));
  return new Map([...traces].map(([name, trace]) => [name, trace.map((value, at) => value - middle[at])]));
}

/** How much of `wave` is in `other`, at the lead or lag that fits best. */
function shareShown(wave: readonly number[], other: readonly number[], rateHz: number): number {
  const reach = Math.round(MIRRORED.leadSeconds * rateHz);
  const fits = Array.from({ length: 2 * reach + 1 }, (_, step) =>
    sum(wave.map((value, at) => value * (other[at + step - reach] ?? 0))),
  );
  return Math.max(...fits) / dot(wave, wave);
}

/** `agreement` is 1 where mirror electrodes show the same, and −1 where they show the opposite. */
function symmetryOf(traces: Traces): { larger: 'left' | 'right'; balance: number; agreement: number } {
  const paired = [...traces.keys()].filter(
    (name) => electrodeSide(name) === 'left' && traces.has(mirrorElectrode(name)),
  );
  const [left, right] = [paired, paired.map(mirrorElectrode)].map((side) =>
    side.map((name) => traces.get(name)!),
  );
  const energies = [left, right].map((side) => side.map((trace) => dot(trace, trace)).sort((a, b) => b - a));
  const [leftSize, rightSize] = energies.map((side) =>
    Math.sqrt(sum(side.slice(0, Math.ceil(LARGEST_SHARE * side.length)))),
  );
  return {
    larger: leftSize > rightSize ? 'left' : 'right',
    balance: Math.min(leftSize, rightSize) / Math.max(leftSize, rightSize),
    agreement: (2 * dot(left.flat(), right.flat())) / sum(energies.flat()),
  };
}

/** Many electrodes take part, and the top of the head is among them, as it is not in a blink. */
function isWidespread(sizes: ReadonlyMap<string, number>): boolean {
  const largest = Math.max(...sizes.values());
  const involved = [...sizes.keys()].filter((name) => sizes.get(name)! >= INVOLVED * largest);
  const isHigh = (name: string): boolean => electrodePosition(name)![2] > 0.5;
  return (
    involved.length >= GENERALISED_SHARE * sizes.size &&
    (involved.some(isHigh) || ![...sizes.keys()].some(isHigh))
  );
}
