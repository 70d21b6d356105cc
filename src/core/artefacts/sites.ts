/** Where on the head the channels of a layout lie, whether it is referential or bipolar. */
import type { Mixture } from '../dsp/mix.ts';
import { canonicalElectrode, electrodePosition, type Position, radiansBetween } from '../eeg/electrodes.ts';
import { pathBetween } from '../eeg/leads.ts';
import { makeChannel } from '../eeg/memory-recording.ts';
import type { Channel } from '../eeg/recording.ts';

/** Neighbours in the 10-20 system lie up to 0.8 apart, and a headset's a little more. */
const FARTHEST_RADIANS = 1.05;
const MOST_NEIGHBOURS = 4;
/** On the unit sphere: Fz, Cz and Pz, and their 10-10 neighbours. */
const VERTEX = { mostAside: 0.4, leastHeight: 0.6 };

export class Sites {
  /** By channel: its one electrode, the two of a pair, or none that is known. */
  readonly electrodes: string[][];
  private readonly places: (Position | undefined)[];
  private channels?: Channel[];

  constructor(names: readonly string[]) {
    this.electrodes = names.map((name) => name.split('-').flatMap((part) => canonicalElectrode(part) ?? []));
    this.places = this.electrodes.map(middleOf);
  }

  isPair(channel: number): boolean {
    return this.electrodes[channel].length > 1;
  }

  /** On or beside the midline over the top of the head, where there is no muscle. */
  isAtVertex(channel: number): boolean {
    const [x, , z] = this.places[channel] ?? [1, 0, 0];
    return Math.abs(x) < VERTEX.mostAside && z > VERTEX.leastHeight;
  }

  /** The nearest channels that share no electrode with this one, from a least distance outward. */
  neighbours(channel: number, leastRadians = 0): number[] {
    const own = this.places[channel];
    if (!own) return [];
    // Two pairs without a common electrode are half as far apart again as two electrodes.
    const farthest = FARTHEST_RADIANS * (this.isPair(channel) ? 1.3 : 1);
    return this.places
      .map((place, other) => ({ other, radians: place ? radiansBetween(own, place) : Infinity }))
      .filter(({ radians }) => radians >= leastRadians && radians <= farthest)
      .filter(({ other }) => !this.electrodes[other].some((name) => this.electrodes[channel].includes(name)))
      .sort((a, b) => a.radians - b.radians)
      .slice(0, MOST_NEIGHBOURS)
      .map(({ other }) => other);
  }

  /** One electrode less another as a sum of channels; undefined when the montage does not join them. */
  between(active: string, reference: string): Mixture | undefined {
    this.channels ??= this.electrodes.map(([electrode = null, second = null]) => ({
      ...makeChannel(electrode ?? '', 1),
      electrode,
      reference: second,
    }));
    return pathBetween(this.channels, active, reference);
  }
}

function middleOf(electrodes: readonly string[]): Position | undefined {
  if (electrodes.length === 0) return undefined;
  const [x, y, z] = [0, 1, 2].map((axis) =>
    electrodes.reduce((total, name) => total + electrodePosition(name)![axis], 0),
  );
  const length = Math.hypot(x, y, z) || 1;
  return [x / length, y / length, z / length];
}
