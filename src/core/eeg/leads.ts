/** The 10-20 electrodes of any referential or bipolar file. */
import type { Mixture } from '../dsp/mix.ts';
import { mixed } from './derived.ts';
import { canonicalElectrode, isEarElectrode, STANDARD_19 } from './electrodes.ts';
import { makeChannel } from './memory-recording.ts';
import type { Channel, Recording } from './recording.ts';

const COMMON_REFERENCE = 'common';

/** An electrode's voltage as a sum of the file's channels. */
export interface Lead {
  electrode: string;
  mixture: Mixture;
  /** Voltages compare only within a chain: the longitudinal bipolar montage has three, a referential file one. */
  chain: number;
}

/**
 * The 10-20 electrodes that the channels reach. Each channel is the difference of two places, so adding channels
 * along a path gives any place against the first. That undoes a bipolar montage, and recovers an electrode
 * that served as the reference.
 */
export function leadsOf(channels: readonly Channel[], usable: readonly number[]): Lead[] {
  const links = usable.flatMap((index) => {
    const { electrode, reference } = channels[index];
    const second = canonicalElectrode(reference ?? '');
    const against = second && !isEarElectrode(second) ? second : COMMON_REFERENCE;
    return electrode ? bothWays(electrode, against, index) : [];
  });
  const reached = new Map<string, Lead>();
  const visit = (lead: Lead): void => {
    reached.set(lead.electrode, lead);
    for (const { from, to, index, sign } of links) {
      if (from !== lead.electrode || reached.has(to)) continue;
      visit({ electrode: to, mixture: [...lead.mixture, [index, sign]], chain: lead.chain });
    }
  };
  links.forEach(({ from }, chain) => {
    if (!reached.has(from)) visit({ electrode: from, mixture: [], chain });
  });
  return STANDARD_19.flatMap((electrode) => reached.get(electrode) ?? []);
}

/** Each lead less the mean of its chain. */
export function averagedMixtures(leads: readonly Lead[]): Mixture[] {
  return leads.map((lead) => {
    const chain = leads.filter((other) => other.chain === lead.chain);
    const weights = new Map(lead.mixture);
    for (const [index, weight] of chain.flatMap(({ mixture }) => mixture)) {
      weights.set(index, (weights.get(index) ?? 0) - weight / chain.length);
    }
    return [...weights];
  });
}

/** One average-referenced channel for each lead, from a recording whose channels share one rate. */
export function averagedLeads(recording: Recording, leads: readonly Lead[]): Recording {
  const { rateHz } = recording.channels[0];
  return mixed(
    recording,
    averagedMixtures(leads).map((mixture, index) => ({
      channel: makeChannel(leads[index].electrode, rateHz),
      mixture,
    })),
  );
}

/** One electrode less another, by the fewest channels that join them; undefined when none do. */
export function pathBetween(
  channels: readonly Channel[],
  active: string,
  reference: string,
): Mixture | undefined {
  const placeOf = (name: string): string => canonicalElectrode(name) ?? name;
  const links = channels.flatMap(({ kind, electrode, reference: second }, index) =>
    kind === 'eeg' && electrode ? bothWays(electrode, placeOf(second ?? COMMON_REFERENCE), index) : [],
  );
  // A map is walked in the order it was filled, so the search goes breadth first.
  const reached = new Map<string, Mixture>([[placeOf(reference), []]]);
  for (const [place, mixture] of reached) {
    for (const { from, to, index, sign } of links) {
      if (from === place && !reached.has(to)) reached.set(to, [...mixture, [index, sign]]);
    }
  }
  const path = reached.get(placeOf(active));
  return path?.length ? path : undefined;
}

/** Adding `sign` times a channel to the voltage at `from` gives that at `to`. */
function bothWays(
  electrode: string,
  against: string,
  index: number,
): { from: string; to: string; index: number; sign: number }[] {
  return [
    { from: against, to: electrode, index, sign: 1 },
    { from: electrode, to: against, index, sign: -1 },
  ];
}
