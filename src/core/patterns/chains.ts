/** The longitudinal bipolar montage, in which the ACNS defines its terms, from any referential or bipolar file. */
import type { Mixture } from '../dsp/mix.ts';
import type { Block } from '../eeg/blocks.ts';
import { mixed, picked } from '../eeg/derived.ts';
import { canonicalElectrode, electrodePosition } from '../eeg/electrodes.ts';
import { held, madeOnce } from '../eeg/held.ts';
import { averagedLeads, leadsOf } from '../eeg/leads.ts';
import { makeChannel } from '../eeg/memory-recording.ts';
import { allChannels, type Recording } from '../eeg/recording.ts';
import { isBipolar } from '../eeg/scalp.ts';
import { atRate, checkedScalp } from '../eeg/working-eeg.ts';
import { InputError } from '../errors.ts';
import { counted } from '../wording.ts';

/** Enough for everything up to the beta band, and for the lower edge of muscle. */
export const CHAIN_RATE_HZ = 64;

const CHAINS = ['Fp1 F7 T7 P7 O1', 'Fp2 F8 T8 P8 O2', 'Fp1 F3 C3 P3 O1', 'Fp2 F4 C4 P4 O2', 'Fz Cz Pz'];
/** A field needs two derivations to be told from one bad electrode, and a side needs both hemispheres. */
const FEWEST_A_SIDE = 2;
/** On the unit sphere: in front of F3 and F7, and behind C3 and T7. */
const FRONT_Y = 0.8;
const BACK_Y = -0.3;

/** One electrode less the next in its chain. */
export interface Derivation {
  electrodes: [string, string];
  side: 'left' | 'right' | 'midline';
  /** Its first electrode is the nearest to an eye. */
  isByEye: boolean;
  /** Where the posterior rhythm is largest. */
  isPosterior: boolean;
}

export interface Chains {
  derivations: Derivation[];
  /** One channel for each, at `CHAIN_RATE_HZ`. */
  eeg: Recording;
  /** The electrodes against their average, at the same rate. */
  electrodes: Recording;
  /** The first good ECG channel at the same rate, if there is one. */
  ecg?: Recording;
}

interface Pair {
  electrodes: [string, string];
  mixture: Mixture;
}

/** A chain bridges a missing electrode. A bipolar file that runs across the head keeps its own pairs. */
function pairsOf(scalp: Recording): Pair[] {
  const leads = leadsOf(scalp.channels, allChannels(scalp));
  const along = CHAINS.flatMap((chain) => {
    const present = chain.split(' ').flatMap((name) => leads.find((lead) => lead.electrode === name) ?? []);
    return present.slice(1).flatMap((second, index): Pair[] => {
      const first = present[index];
      if (first.chain !== second.chain) return [];
      const minus = second.mixture.map(([channel, weight]) => [channel, -weight] as const);
      return [{ electrodes: [first.electrode, second.electrode], mixture: [...first.mixture, ...minus] }];
    });
  });
  const own = scalp.channels.flatMap(({ electrode, reference }, index): Pair[] => {
    const second = canonicalElectrode(reference ?? '');
    return electrode && second ? [{ electrodes: [electrode, second], mixture: [[index, 1]] }] : [];
  });
  const distinct = [...new Map(along.map((pair) => [pair.electrodes.join(), pair])).values()];
  return isBipolar(scalp.channels) && distinct.length < own.length / 2 ? own : distinct;
}

/** `purpose` completes "… needs", for the message when there are too few electrodes. */
export function chainsOf(recording: Recording, purpose: string): Chains {
  const scalp = checkedScalp(recording, purpose);
  const pairs = pairsOf(scalp);
  const places = pairs.map(({ electrodes }) => electrodes.map((name) => electrodePosition(name)!));
  const foremost = Math.min(FRONT_Y, Math.max(...places.map(([[, y]]) => y)) - 0.1);
  const derivations = pairs.map(({ electrodes }, index): Derivation => {
    const [first, second] = places[index];
    const x = first[0] + second[0];
    return {
      electrodes,
      side: Math.abs(x) < 0.1 ? 'midline' : x < 0 ? 'left' : 'right',
      isByEye: Math.max(first[1], second[1]) > foremost,
      isPosterior: Math.min(first[1], second[1]) < BACK_Y,
    };
  });
  const countOn = (side: string): number => derivations.filter((one) => one.side === side).length;
  if (Math.min(countOn('left'), countOn('right')) < FEWEST_A_SIDE) {
    const usable = new Set(scalp.channels.flatMap(({ electrode }) => electrode ?? [])).size;
    throw new InputError(
      `${purpose} needs at least three electrodes of the 10-20 system from front to back on each side of the head, such as F7, T7, P7 and F8, T8, P8. This recording has ${counted(usable, 'usable electrode')} with a known place.`,
    );
  }
  const slowed = atRate(scalp, CHAIN_RATE_HZ);
  const eeg = mixed(
    slowed,
    pairs.map(({ electrodes, mixture }) => ({
      channel: makeChannel(electrodes.join('-'), CHAIN_RATE_HZ),
      mixture,
    })),
  );
  const heart = recording.channels.findIndex(({ kind, bad }) => kind === 'ecg' && !bad);
  return {
    derivations,
    eeg,
    electrodes: averagedLeads(slowed, leadsOf(scalp.channels, allChannels(scalp))),
    ecg: heart < 0 ? undefined : atRate(picked(recording, [heart]), CHAIN_RATE_HZ),
  };
}

/** The chains for a scan of one block. On a held recording, a later scan of that block finds them resampled. */
export function chainsFor(
  recording: Recording,
  { start, readStart, readEnd }: Block,
  purpose: string,
): Chains {
  return madeOnce(recording, 'chains', start, () => {
    const chains = chainsOf(recording, purpose);
    const span = { onset: readStart / CHAIN_RATE_HZ, duration: (readEnd - readStart) / CHAIN_RATE_HZ };
    return { ...chains, eeg: held(chains.eeg, allChannels(chains.eeg), span) };
  });
}
