/** The leads that trends are made from: longitudinal bipolar ones where they can be, since a shared reference blurs the sides. */
import type { Mixture } from '../dsp/mix.ts';
import { type EegLayout, eegLayoutOf, HIGHEST_RATE_HZ } from '../eeg/eeg-block.ts';
import { type MontageTrace, montageTraces, usableMontage } from '../eeg/montages.ts';
import { channelName, type Recording } from '../eeg/recording.ts';
import { isIntracranial } from '../eeg/scalp.ts';
import { InputError } from '../errors.ts';
import { spreadOut } from '../stats/sampling.ts';
import type { TrendSide } from './trends.ts';

const MOST_LEADS_A_SIDE = 8;
/** The usual lead first, then those next furthest from the eyes and the jaw. */
const AEEG_LEADS = ['C3-P3', 'F3-C3', 'P3-O1', 'P7-O1', 'T7-P7', 'F3-O1'];
/** A slower channel does not show the QRS complex. */
const LOWEST_ECG_RATE_HZ = 100;

export interface TrendLeads {
  layout: EegLayout;
  /** Mixtures are of the layout's rows, one for each lead. */
  sides: (TrendSide & { mixtures: Mixture[] })[];
  isPaired: boolean;
  /** Indices into the recording. */
  ecgChannels: number[];
}

function nameOf({ inputs }: MontageTrace): string {
  return inputs.join('-');
}

/** `C4-P4` for `C3-P3`. */
function onTheRight(name: string): string {
  return name.replace(/\d+/g, (digits) => String(Number(digits) + (Number(digits) % 2)));
}

/** The layout that other scans share, where it has a lead; else one of the leads' own channels. */
function layoutFor(recording: Recording, eeg: readonly MontageTrace[]): [EegLayout, MontageTrace[]] {
  const isDeep = isIntracranial(recording.channels);
  if (!isDeep) {
    const { layout } = eegLayoutOf(recording);
    const live = eeg.filter(({ mixture }) => mixture.every(([index]) => layout.channels.includes(index)));
    if (live.length > 0) return [layout, live];
  }
  const leads = spreadOut(eeg, 4 * MOST_LEADS_A_SIDE);
  const channels = [...new Set(leads.flatMap(({ mixture }) => mixture.map(([index]) => index)))];
  const own = channels.map((index) => recording.channels[index]);
  const rateHz = Math.min(HIGHEST_RATE_HZ, Math.max(...own.map((channel) => channel.rateHz)));
  return [{ channels, names: own.map(channelName), rateHz, averaged: false, isIntracranial: isDeep }, leads];
}

export function trendLeadsOf(recording: Recording): TrendLeads {
  const { channels } = recording;
  const eeg = montageTraces(usableMontage('LB-18.1', channels), channels).filter(
    ({ kind, bad }) => kind === 'eeg' && !bad,
  );
  if (eeg.length === 0) throw new InputError('This recording has no EEG channel to draw trends from.');
  const [layout, live] = layoutFor(recording, eeg);
  const [left, right] = ['left', 'right'].map((side) => live.filter((trace) => trace.side === side));
  const pairs = left.flatMap((one) => {
    const fellow = right.find((other) => nameOf(other) === onTheRight(nameOf(one)));
    return fellow ? [[one, fellow]] : [];
  });
  const isPaired = pairs.length > 0 && pairs.length >= Math.min(left.length, right.length) / 2;
  const groups = isPaired ? [0, 1].map((side) => pairs.map((pair) => pair[side])) : [left, right];
  const hasSides = groups.every(({ length }) => length > 0);
  const sides = (hasSides ? groups : [live]).map((all) => {
    const leads = spreadOut(all, MOST_LEADS_A_SIDE);
    const [aeegLead = leads[leads.length >> 1]] = AEEG_LEADS.flatMap((name) =>
      leads.filter((lead) => [name, onTheRight(name)].includes(nameOf(lead))),
    );
    return {
      side: hasSides ? leads[0].side : 'midline',
      leads: leads.map(({ label }) => label),
      aeegLead: aeegLead.label,
      mixtures: leads.map(({ mixture }) =>
        mixture.map(([index, weight]) => [layout.channels.indexOf(index), weight] as const),
      ),
    };
  });
  const ecgChannels = channels.flatMap(({ kind, bad, rateHz }, index) =>
    kind === 'ecg' && !bad && rateHz >= LOWEST_ECG_RATE_HZ ? index : [],
  );
  return { layout, sides, isPaired, ecgChannels };
}
