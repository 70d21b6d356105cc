/** Depth electrodes, strips and grids, whose contacts are read against their neighbours. */
import type { Mixture } from '../dsp/mix.ts';
import { mixed } from './derived.ts';
import type { Channel, Contact, Recording } from './recording.ts';

/** One contact less the next along its shaft. */
export interface ContactPair {
  /** Such as `B3-B4`. */
  name: string;
  contacts: [string, string];
  shaft: string;
  index: number;
  /** The channel to take off; null when the file already holds the difference. */
  next: number | null;
}

export function contactName({ shaft, number }: Contact): string {
  return `${shaft}${number}`;
}

export function hasContacts(channels: readonly Channel[]): boolean {
  return channels.some(({ contact }) => contact);
}

/** Shaft by shaft, from contact 1 outwards. Bad contacts are kept; no pair bridges one that was not recorded. */
export function contactPairs(channels: readonly Channel[]): ContactPair[] {
  const contacts = channels.flatMap(({ contact }, index) => (contact ? { ...contact, index } : []));
  return [...Map.groupBy(contacts, ({ shaft }) => shaft)].flatMap(([shaft, members]) =>
    members
      .toSorted((a, b) => a.number - b.number)
      .flatMap(({ number, isPair, index }): ContactPair[] => {
        const next = isPair ? null : members.find((other) => other.number === number + 1)?.index;
        if (next === undefined || channels[next ?? index].rateHz !== channels[index].rateHz) return [];
        const [first, second] = [number, number + 1].map((own) => contactName({ shaft, number: own }));
        return [{ name: `${first}-${second}`, contacts: [first, second], shaft, index, next }];
      }),
  );
}

/**
 * The same channels at the same indices, with each contact less the next and labelled as that pair. The last contact
 * of a shaft and the neighbour of a bad one come back as bad. A recording without contacts is returned as it is.
 */
export function alongShafts(recording: Recording): Recording {
  const { channels } = recording;
  if (!hasContacts(channels)) return recording;
  const pairs = new Map(contactPairs(channels).map((pair) => [pair.index, pair]));
  return mixed(
    recording,
    channels.map((channel, index) => {
      const pair = pairs.get(index);
      if (!pair)
        return { channel: channel.contact ? { ...channel, bad: true } : channel, mixture: [[index, 1]] };
      const bad = channel.bad || channels[pair.next ?? index].bad;
      return {
        channel: { ...channel, label: pair.name, contact: { ...channel.contact!, isPair: true }, bad },
        mixture: pairMixture(pair),
      };
    }),
  );
}

export function pairMixture({ index, next }: ContactPair): Mixture {
  return next === null
    ? [[index, 1]]
    : [
        [index, 1],
        [next, -1],
      ];
}
