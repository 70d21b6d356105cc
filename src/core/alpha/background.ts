/** Everything measured of one recording's background, before any reference comes into it. */
import { z } from 'zod';
import { type JobContext, stage } from '../analysis.ts';
import { meanSpectrum } from '../dsp/spectrum.ts';
import { type EegEvent, totalSeconds } from '../eeg/events.ts';
import { humWarnings } from '../eeg/hum.ts';
import type { Recording } from '../eeg/recording.ts';
import { scalpEeg } from '../eeg/scalp.ts';
import { InputError } from '../errors.ts';
import { spreadOut } from '../stats/sampling.ts';
import type { BadElectrode } from './bad-electrodes.ts';
import { type Component, findComponents, withoutComponents } from './components.ts';
import { chooseLeads, electrodeShortfall } from './electrode-choice.ts';
import {
  type BlinkRate,
  blinkRate,
  chooseEyes,
  type Eyes,
  EYES_CHOICES,
  OPEN_BLINKS_PER_MINUTE,
  scanEyes,
} from './eyes.ts';
import { type AlphaProfile, profileOf } from './features.ts';
import { type Measures, measuresOf } from './measures.ts';
import { leadSignals } from './signals.ts';
import { windowSpectra } from './window-spectra.ts';
import { cutWindows, WINDOW_SECONDS } from './windows.ts';

const componentNumbers = z
  .array(z.string().regex(/^[1-9]\d*$/, 'Give component numbers, counted from 1.'))
  .default([]);

export const backgroundParameters = z.object({
  eyes: z.enum(EYES_CHOICES).default('auto').meta({
    title: 'Eyes-closed EEG',
    description:
      'The marked stretches, those proposed from alpha and blinks, or the whole recording. Auto takes marks if there are any.',
  }),
  mostWindows: z.int().min(4).max(2000).default(360).meta({
    title: 'Most windows',
    description: 'From a long recording, this many 10 s windows are taken, evenly spread.',
  }),
  rejectElectrodes: z.boolean().default(true).meta({
    title: 'Reject noisy electrodes',
    description: 'Flat electrodes and those marked bad are always left out.',
  }),
  ica: z.boolean().default(true).meta({ title: 'Remove eye and heart components' }),
  removeComponents: componentNumbers.meta({ title: 'Also remove components' }),
  keepComponents: componentNumbers.meta({ title: 'Keep components' }),
});

export type BackgroundSettings = z.output<typeof backgroundParameters>;

export interface Background {
  eyes: Eyes;
  /** The onsets of the windows measured, and of those rejected for artefact. */
  windowOnsets: number[];
  rejectedOnsets: number[];
  badElectrodes: BadElectrode[];
  /** Over `measures.electrodes`. */
  components: Component[];
  blinks: { eyesOpen: BlinkRate | null; analysed: BlinkRate | null };
  measures: Measures;
  /** Null when no score can be given; `shortfall` then says what is missing. */
  profile: AlphaProfile | null;
  shortfall: string | null;
  warnings: string[];
}

/** The fewest that any of the paper's patients had. */
const FEWEST_WINDOWS = 4;

export async function measureBackground(
  recording: Recording,
  settings: BackgroundSettings,
  events: readonly EegEvent[],
  context: JobContext,
): Promise<Background> {
  context.progress(0, 'Checking electrodes');
  const { leads, sample, badElectrodes } = chooseLeads(recording, settings.rejectElectrodes);
  const scan = await scanEyes(recording, leads, stage(context, 0.1, 0.5, 'Finding eyes-closed EEG'));
  const eyes = chooseEyes(recording, events, scan, settings.eyes);

  context.progress(0.5, 'Separating components');
  const components = settings.ica ? overruled(findComponents(recording, leads, sample), settings) : [];
  const eeg = withoutComponents(
    leadSignals(recording, leads),
    components.filter(({ removed }) => removed),
  );

  const missing = electrodeShortfall(leads, badElectrodes);
  const onsets = spreadOut(cutWindows(eyes.closed), settings.mostWindows);
  const windows = windowSpectra(eeg, onsets, !missing, stage(context, 0.8, 1, 'Measuring spectra').progress);
  const clean = windows.filter((candidate) => candidate.clean);
  const shortfall =
    [missing, windowShortfall(eyes, onsets.length, clean.length)].filter(Boolean).join(' ') || null;
  if (clean.length === 0) throw new InputError(shortfall!);

  const analysed = blinkRate(
    scan,
    clean.map(({ onset }) => ({ onset, duration: WINDOW_SECONDS })),
  );
  const measures = measuresOf(
    leads.map(({ electrode }) => electrode),
    leads.map((_, lead) => meanSpectrum(clean.map(({ electrodes }) => electrodes[lead]))),
  );
  return {
    eyes,
    windowOnsets: clean.map(({ onset }) => onset),
    rejectedOnsets: windows.filter((candidate) => !candidate.clean).map(({ onset }) => onset),
    badElectrodes,
    components,
    blinks: { eyesOpen: blinkRate(scan, eyes.open), analysed },
    measures,
    profile: shortfall ? null : profileOf(clean.map(({ derivations }) => derivations)),
    shortfall,
    warnings: [
      ...humWarnings(scalpEeg(recording)),
      ...warningsOf(eyes, measures, analysed, new Set(leads.map(({ chain }) => chain)).size),
    ],
  };
}

function overruled(
  components: readonly Component[],
  { removeComponents, keepComponents }: BackgroundSettings,
): Component[] {
  const unknown = [...removeComponents, ...keepComponents].find(
    (number) => Number(number) > components.length,
  );
  if (unknown)
    throw new InputError(`There is no component ${unknown}: this recording has ${components.length}.`);
  const chosen = components.map((component, index) => {
    const number = String(index + 1);
    return {
      ...component,
      removed: (component.removed || removeComponents.includes(number)) && !keepComponents.includes(number),
    };
  });
  if (chosen.length > 0 && chosen.every(({ removed }) => removed))
    throw new InputError('Removing every component would leave no EEG.');
  return chosen;
}

function windowShortfall({ source, closed }: Eyes, cut: number, clean: number): string | null {
  if (clean >= FEWEST_WINDOWS) return null;
  const stretch =
    source === 'marked' || source === 'proposed' ? `${source} as eyes closed` : 'of resting, waking EEG';
  const rejected = cut > clean ? `, after ${cut - clean} rejected for artefact or discharges` : '';
  return `A score needs at least ${FEWEST_WINDOWS} clean ${WINDOW_SECONDS} s windows, and the ${Math.round(totalSeconds(closed))} s ${stretch} gave ${clean}${rejected}.`;
}

function warningsOf(
  { source }: Eyes,
  { frontalHz }: Measures,
  analysed: BlinkRate | null,
  chains: number,
): string[] {
  const blinksPerMinute = analysed?.strictPerMinute ?? 0;
  return [
    source === 'undivided' &&
      'Nothing is marked "eyes closed" and the EEG shows no clear eye opening or closure, so all of it was used. The result holds only if the patient was awake with closed eyes.',
    typeof frontalHz === 'number' &&
      `The rhythm at ${frontalHz.toFixed(1)} Hz is larger at the front of the head than at the back, so it is not the waking posterior rhythm. Check the EEG: sleep, sedation and discharges can all raise the score in this way.`,
    blinksPerMinute >= OPEN_BLINKS_PER_MINUTE &&
      `The windows used hold ${Math.round(blinksPerMinute)} blink-like deflections a minute. Check the EEG: open eyes lower the score, and frontal discharges can look like blinks.`,
    chains > 1 &&
      'The file is bipolar, so each chain is shown against its own average. Head plots of power are approximate.',
  ].filter((warning) => warning !== false);
}
