/** Where each class of discharges arises: one dipole in three concentric spheres, fitted to the class's mean. */
import { z } from 'zod';
import { defineAnalysis } from '../analysis.ts';
import { canonicalElectrode } from '../eeg/electrodes.ts';
import type { Span } from '../eeg/events.ts';
import { channelName, type Recording } from '../eeg/recording.ts';
import { flatChannels, isBipolar, refuseIntracranial } from '../eeg/scalp.ts';
import { InputError } from '../errors.ts';
import type { Digitisation, Landmarks } from '../formats/electrode-files.ts';
import { layoutOf, spikeEeg } from '../spikes/eeg.ts';
import { peakTime, skipWarnings, whyUnusable } from '../spikes/marks.ts';
import { strongest } from '../spikes/peaks.ts';
import { Random } from '../stats/random.ts';
import { spreadOut } from '../stats/sampling.ts';
import { counted } from '../wording.ts';
import { type ElectrodePlaces, placeElectrodes } from './electrode-places.ts';
import { type ClassSource, locate } from './locate.ts';
import { FEWEST_ELECTRODES, FEWEST_EVENTS } from './objections.ts';
import { type ImagedHead, patientHead, type PatientHead } from './patient-head.ts';

export interface SourceInput {
  classes: { label: string; events: Span[] }[];
  digitisation?: Digitisation | null;
  imaged?: ImagedHead | null;
  /** What the caller made those two from. It comes back with the result, to tell when that is out of date. */
  basis?: unknown;
}

export interface ClassOutcome {
  label: string;
  /** Of all the events given, by which a later change to the class is noticed. */
  onsets: number[];
  averaged: number;
  source: ClassSource | null;
  /** Completes “No source, because …”. */
  reason: string | null;
}

export interface SourceResult extends PatientHead {
  /** The electrode at each of the head's places. */
  names: string[];
  origin: ElectrodePlaces['origin'];
  /** In the T1, when there was one. */
  landmarks: Landmarks | null;
  classes: ClassOutcome[];
  basis?: unknown;
  warnings: string[];
}

/** More no longer move the dipole. */
const MOST_AVERAGED = 100;

function usableElectrodes(
  recording: Recording,
  digitisation: Digitisation | null,
): ElectrodePlaces & { flat: string[] } {
  const { channels } = recording;
  refuseIntracranial(channels);
  if (isBipolar(channels))
    throw new InputError(
      'A source needs electrodes against one reference, and this recording holds a bipolar montage.',
    );
  const places = placeElectrodes(channels, digitisation);
  const flat = flatChannels(
    recording,
    places.electrodes.map(({ channel }) => channel),
  );
  const electrodes = places.electrodes.filter(({ channel }) => !flat.includes(channel));
  const references = new Set(
    electrodes.flatMap(({ channel }) => canonicalElectrode(channels[channel].reference ?? '') ?? []),
  );
  if (references.size > 1)
    throw new InputError(
      `A source needs electrodes against one reference, and this recording has ${[...references].join(' and ')}.`,
    );
  if (electrodes.length < FEWEST_ELECTRODES) {
    throw new InputError(
      `A source needs ${FEWEST_ELECTRODES} or more good scalp electrodes with known positions, and this recording has ${electrodes.length}.`,
    );
  }
  return { ...places, electrodes, flat: flat.map((channel) => channelName(channels[channel])) };
}

export default defineAnalysis({
  name: 'source',
  title: 'Source of the discharges',
  version: 1,
  parameters: z.object({}),
  async run(
    { recording, input }: { recording: Recording; input: SourceInput },
    context,
  ): Promise<SourceResult> {
    const { classes, digitisation = null, imaged = null } = input;
    const places = usableElectrodes(recording, digitisation);
    const head = patientHead(places, imaged);
    const channels = places.electrodes.map(({ channel }) => channel);
    const names = channels.map((channel) => channelName(recording.channels[channel]));
    const eeg = spikeEeg(recording, {
      channels,
      names,
      rateHz: layoutOf(recording).layout.rateHz,
      averaged: true,
    });

    const outcomes = classes.map(({ label, events }, index): ClassOutcome => {
      context.progress(index / classes.length, label);
      const usable = events
        .filter((event) => !whyUnusable(event, recording))
        .sort((a, b) => a.onset - b.onset);
      const peaks = spreadOut(usable, MOST_AVERAGED).map((event) => ({
        onset: peakTime(eeg, event),
        score: 1,
      }));
      const onsets = strongest(peaks.sort((a, b) => a.onset - b.onset)).map(({ onset }) => onset);
      const found =
        onsets.length < FEWEST_EVENTS
          ? `it has ${counted(onsets.length, 'usable event')}, where ${FEWEST_EVENTS} or more are needed`
          : locate(eeg, names, head, onsets, new Random(context.seed));
      const outcome =
        typeof found === 'string' ? { source: null, reason: found } : { source: found, reason: null };
      return { label, onsets: events.map(({ onset }) => onset), averaged: onsets.length, ...outcome };
    });
    const skipped = skipWarnings(
      classes.flatMap(({ events }) => events),
      recording,
      places.flat,
    );
    return {
      ...head,
      names,
      origin: places.origin,
      landmarks: imaged?.landmarks ?? null,
      classes: outcomes,
      basis: input.basis,
      warnings: [...places.warnings, ...skipped],
    };
  },
});
