/** Everything measured of one recording's background, before any reference comes into it. */
import { z } from 'zod';
import { type JobContext, stage } from '../analysis.ts';
import { meanSpectrum } from '../dsp/spectrum.ts';
import { type EegEvent, mergeSpans, type Span, totalSeconds } from '../eeg/events.ts';
import { humWarnings } from '../eeg/hum.ts';
import type { Lead } from '../eeg/leads.ts';
import type { Recording } from '../eeg/recording.ts';
import { scalpEeg } from '../eeg/scalp.ts';
import { InputError } from '../errors.ts';
import { spreadOut } from '../stats/sampling.ts';
import type { BadElectrode } from './bad-electrodes.ts';
import { type Component, findComponents, withoutComponents } from './components.ts';
import { chooseLeads, derivationsFrom, electrodeShortfall } from './electrode-choice.ts';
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
import { doubtOfClosedEyes } from './plainly-seen.ts';
import { leadSignals } from './signals.ts';
import { type WindowSpectra, windowSpectra } from './window-spectra.ts';
import { cutWindows, WINDOW_SECONDS } from './windows.ts';

const componentNumbers = z
  .array(z.string().regex(/^[1-9]\d*$/, 'Give component numbers, counted from 1.'))
  .default([]);

export const backgroundParameters = z.object({
  eyes: z.enum(EYES_CHOICES).default('auto').meta({
    title: 'Eyes-closed EEG',
    description:
      'The marked stretches, those proposed from alpha and blinks, or the whole recording whatever it shows. Auto takes marks if there are any.',
  }),
  mostWindows: z.int().min(4).max(2000).default(360).meta({
    title: 'Most windows',
    description: 'From a long recording, this many 10 s windows are taken, evenly spread.',
  }),
  rejectElectrodes: z.boolean().default(true).meta({
    title: 'Reject noisy electrodes',
    description: 'Flat electrodes and those marked bad are always left out.',
  }),
  ica: z.boolean().default(true).meta({
    title: 'Remove eye and heart artefact',
    description: 'By independent component analysis (ICA).',
  }),
  removeComponents: componentNumbers.meta({
    title: 'Also remove components',
    description: 'The numbers of ICA components that you judge to be artefact.',
  }),
  keepComponents: componentNumbers.meta({
    title: 'Keep components',
    description: 'The numbers of ICA components that were wrongly taken for artefact.',
  }),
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
  /** Null where the patient may be asleep. */
  blinks: { eyesOpen: BlinkRate | null; analysed: BlinkRate | null };
  measures: Measures;
  /** Null when no score can be given; `shortfall` then says what is missing. */
  profile: AlphaProfile | null;
  shortfall: string | null;
  /** The same with open eyes, where that was asked for and there is enough of it. */
  openProfile?: AlphaProfile | null;
  warnings: string[];
}

/** The fewest that any of the paper's patients had. */
const FEWEST_WINDOWS = 4;

export async function measureBackground(
  recording: Recording,
  settings: BackgroundSettings,
  events: readonly EegEvent[],
  context: JobContext,
  { patterns = [], withOpenEyes = false }: { patterns?: readonly Span[]; withOpenEyes?: boolean } = {},
): Promise<Background> {
  context.progress(0, 'Checking electrodes');
  const { leads, sample, badElectrodes } = chooseLeads(recording, settings.rejectElectrodes);
  const scan = await scanEyes(recording, leads, stage(context, 0.1, 0.5, 'Finding eyes-closed EEG'));
  const chosen = chooseEyes(recording, events, scan, settings.eyes, patterns);

  context.progress(0.5, 'Separating components');
  const components = settings.ica ? overruled(findComponents(recording, leads, sample), settings) : [];
  const eeg = withoutComponents(
    leadSignals(recording, leads),
    components.filter(({ removed }) => removed),
  );

  const derivations = derivationsFrom(leads);
  const { progress } = stage(context, 0.8, 1, 'Measuring spectra');
  const windowsIn = (spans: readonly Span[]): WindowSpectra[] =>
    windowSpectra(eeg, spreadOut(cutWindows(spans), settings.mostWindows), derivations, progress);
  const windows = windowsIn(chosen.closed);
  const clean = windows.filter((window) => window.clean);
  const missing = derivations.scored.length === 0 && electrodeShortfall(leads, badElectrodes);
  const lacks = [missing, windowShortfall(chosen, windows.length, clean.length, patterns)].filter(Boolean);
  if (clean.length === 0) throw new InputError(lacks.join(' '));

  const electrodes = leads.map(({ electrode }) => electrode);
  const spectra = leads.map((_, lead) => meanSpectrum(clean.map((window) => window.electrodes[lead])));
  const measures = measuresOf(electrodes, spectra);
  const blinks = blinkRate(
    scan,
    clean.map(({ onset }) => ({ onset, duration: WINDOW_SECONDS })),
  )!;
  const isToBeSeen = chosen.source === 'proposed' || chosen.source === 'undivided';
  const doubt =
    isToBeSeen &&
    doubtOfClosedEyes(electrodes, spectra, measures, blinks.strictPerMinute, clean.length * WINDOW_SECONDS);
  const common = {
    windowOnsets: clean.map(({ onset }) => onset),
    rejectedOnsets: windows.filter((window) => !window.clean).map(({ onset }) => onset),
    badElectrodes,
    components,
  };
  const signalWarnings = [...humWarnings(scalpEeg(recording)), ...montageWarnings(leads)];
  if (doubt) {
    return {
      ...common,
      eyes: { source: 'unseen', closed: [], open: chosen.open },
      blinks: { eyesOpen: blinkRate(scan, chosen.open), analysed: null },
      measures: { ...measures, dominantHz: { left: null, right: null } },
      profile: null,
      shortfall: [`No waking EEG with closed eyes is marked or plainly seen: ${doubt}.`, missing || []]
        .flat()
        .join(' '),
      warnings: signalWarnings,
    };
  }

  const isAwake = chosen.source === 'marked' || Object.values(measures.dominantHz).some(Boolean);
  const open =
    withOpenEyes && lacks.length === 0 ? windowsIn(chosen.open).filter((window) => window.clean) : [];
  return {
    ...common,
    eyes: chosen,
    blinks: { eyesOpen: blinkRate(scan, chosen.open), analysed: isAwake ? blinks : null },
    measures,
    profile: lacks.length > 0 ? null : profileFrom(clean, derivations),
    shortfall: lacks.join(' ') || null,
    ...(withOpenEyes && {
      openProfile: open.length >= FEWEST_WINDOWS ? profileFrom(open, derivations) : null,
    }),
    warnings: [...signalWarnings, ...(isToBeSeen ? [] : stateWarnings(measures, blinks))],
  };
}

function profileFrom(
  windows: readonly WindowSpectra[],
  { scored, spare }: ReturnType<typeof derivationsFrom>,
): AlphaProfile {
  const spectra = (from: number, to?: number): WindowSpectra['derivations'][] =>
    windows.map(({ derivations }) => derivations.slice(from, to));
  return { ...profileOf(spectra(0, scored.length), scored), spare: profileOf(spectra(scored.length), spare) };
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

function windowShortfall(
  { source, closed }: Eyes,
  cut: number,
  clean: number,
  patterns: readonly Span[],
): string | null {
  if (clean >= FEWEST_WINDOWS) return null;
  const seconds = Math.round(totalSeconds(closed));
  const state =
    source === 'marked' || source === 'proposed' ? `${source} as eyes closed` : 'awake and at rest';
  const lack =
    seconds === 0
      ? `none is ${state}`
      : `it takes ${FEWEST_WINDOWS} stretches of ${WINDOW_SECONDS} s, and the ${seconds} s ${state} hold ${clean || 'none'}`;
  const spoilt =
    cut > clean ? ` Artefact or discharges spoil ${cut - clean}${clean > 0 ? ' more' : ''}.` : '';
  const inRuns = Math.round(totalSeconds(mergeSpans(patterns)));
  const left = inRuns > 0 ? ` Seizures and runs take up ${inRuns} s.` : '';
  return `There is too little clean EEG to judge the alpha rhythm: ${lack}.${spoilt}${left}`;
}

/** Where the reader's word was taken for closed eyes, and the EEG looks otherwise. */
function stateWarnings({ frontalHz }: Measures, { strictPerMinute: blinksPerMinute }: BlinkRate): string[] {
  return [
    typeof frontalHz === 'number' &&
      `The rhythm at ${frontalHz.toFixed(1)} Hz is larger at the front of the head than at the back, so it is not the waking posterior rhythm. Check the EEG: sleep, sedation and discharges can all raise the score in this way.`,
    blinksPerMinute >= OPEN_BLINKS_PER_MINUTE &&
      `The windows used hold ${Math.round(blinksPerMinute)} blink-like deflections a minute. Check the EEG: open eyes lower the score, and frontal discharges can look like blinks.`,
  ].filter((warning) => warning !== false);
}

function montageWarnings(leads: readonly Lead[]): string[] {
  if (new Set(leads.map(({ chain }) => chain)).size === 1) return [];
  return [
    'The file is bipolar, so each chain is shown against its own average. Head plots of power are approximate.',
  ];
}
