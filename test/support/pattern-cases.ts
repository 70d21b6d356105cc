/** The public recordings on which seizures and runs are fitted and measured, with what is known of each. */
import { readdirSync, readFileSync } from 'node:fs';
import { inlineContext } from '../../src/core/analysis.ts';
import { endOf, type Span } from '../../src/core/eeg/events.ts';
import { memoryRecording } from '../../src/core/eeg/memory-recording.ts';
import { allChannels, type Recording } from '../../src/core/eeg/recording.ts';
import type { PatternModels } from '../../src/core/patterns/evidence.ts';
import { joinPatterns } from '../../src/core/patterns/join.ts';
import type { PatternOutline } from '../../src/core/patterns/pattern.ts';
import { scanPatterns } from '../../src/core/patterns/patterns.analysis.ts';
import { demoSubject } from '../../src/core/simulate/demo-cohort.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { dataPath } from './data.ts';

export interface PatternCase {
  name: string;
  /** Cases of one person are left out of a fit together. */
  person: string;
  group:
    | 'after background'
    | 'from onset'
    | 'absence'
    | 'voted'
    | 'healthy'
    | 'headset'
    | 'between'
    | 'sleep'
    | 'falling asleep';
  files: string[];
  /** For a voted clip: the stretch voted on, and the names that a third of the experts chose. */
  voted?: Span & { names: string[]; anySeizure: boolean };
}

/** Files of the same channels, one after the other. */
export function joinedRecording(files: string[]): Recording {
  const parts = files.map((file) => {
    const recording = openRecording({
      path: dataPath(file),
      corrections: file.includes('ifcn6') ? { unit: 'uV' } : {},
    });
    const { channels, durationSeconds } = recording;
    const signals = allChannels(recording).map(
      (index) => recording.read([index], 0, Math.round(durationSeconds * channels[index].rateHz))[0],
    );
    recording.close();
    return { channels, signals };
  });
  const signals = parts[0].signals.map((_, row) => {
    const whole = new Float32Array(parts.reduce((count, part) => count + part.signals[row].length, 0));
    parts.reduce((at, part) => (whole.set(part.signals[row], at), at + part.signals[row].length), 0);
    return whole;
  });
  return memoryRecording(parts[0].channels, signals);
}

const filesIn = (folder: string) =>
  readdirSync(dataPath(folder))
    .filter((name) => name.endsWith('.edf'))
    .map((name) => `${folder}/${name}`);
const nameOf = (file: string) => file.replace(/.*\/|\.\w+$/g, '');

function votedCases(): PatternCase[] {
  const [header, ...rows] = readFileSync(dataPath('epilepsy/votes.tsv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
  return rows.map(([file, onset, duration, ...cells]) => {
    const votes = cells.map(Number);
    const total = votes.reduce((a, b) => a + b);
    const names = header.slice(3).filter((_, index) => 3 * votes[index] >= total);
    const voted = { onset: Number(onset), duration: Number(duration), names, anySeizure: votes[0] > 0 };
    return { name: nameOf(file), person: nameOf(file), group: 'voted', files: [`epilepsy/${file}`], voted };
  });
}

export function patternCases(): PatternCase[] {
  const make = (group: PatternCase['group'], ...files: string[]): PatternCase => {
    const name = nameOf(files.at(-1)!);
    return { name, person: name.replace(/(-\d+)?-(seizure|between|background|eyes-\w+)$/, ''), group, files };
  };
  const patients = [...filesIn('monitoring'), 'epilepsy/bipolar-seizure.edf', 'epilepsy/bipolar-between.edf'];
  const between = patients.filter((file) => file.includes('between')).map((file) => make('between', file));
  return [
    ...patients
      .filter((file) => file.includes('seizure'))
      .flatMap((file) => [
        make('after background', file.replace('seizure', 'between'), file),
        make('from onset', file),
      ]),
    // Each minute follows another of the same patient, so that a seam alone is no sign of a seizure.
    ...between.map((one) => {
      const same = between.filter(({ person }) => person === one.person);
      return make('between', ...same.at(same.indexOf(one) - 1)!.files, ...one.files);
    }),
    make('between', 'epilepsy/absence-background.edf'),
    make('absence', 'epilepsy/absence.edf'),
    ...votedCases(),
    ...[...filesIn('healthy'), ...filesIn('open-closed')].map((file) => make('healthy', file)),
    ...filesIn('headset').map((file) => make('headset', file)),
    make('sleep', 'formats/ifcn6/sampleInput.edf'),
    // No public recording here passes from waking into sleep, so simulated ones teach that change.
    ...Array.from({ length: 18 }, (_, index): PatternCase => ({
      name: String(index),
      person: `simulated ${index}`,
      group: 'falling asleep',
      files: [],
    })),
  ];
}

export async function scannedCase(one: PatternCase) {
  const { chains, parts } = await scanPatterns(
    one.group === 'falling asleep' ? demoSubject(Number(one.name), 7).recording : joinedRecording(one.files),
    inlineContext(),
  );
  const lastStart = one.files.length > 1 ? joinedRecording(one.files.slice(0, 1)).durationSeconds : 0;
  return { ...one, derivations: chains.derivations, ...parts[0], lastStart };
}

export async function scannedCases() {
  const scanned: ScannedCase[] = [];
  for (const one of patternCases()) scanned.push(await scannedCase(one));
  return scanned;
}

export type ScannedCase = Awaited<ReturnType<typeof scannedCase>>;

export function patternsOf(
  { scans, derivations, segment }: ScannedCase,
  models: PatternModels,
  seizureLogOdds = 0,
) {
  return joinPatterns(scans, derivations, segment, { models, seizureLogOdds });
}

export const overlap = (a: Span, b: Span) => Math.min(endOf(a), endOf(b)) - Math.max(a.onset, b.onset);

/** The experts' word for the pattern that covers most of a stretch. They had none for spike-and-wave. */
export function nameGiven(patterns: PatternOutline[], voted: Span) {
  const [most] = patterns
    .filter((one) => overlap(one, voted) > 0)
    .sort((a, b) => overlap(b, voted) - overlap(a, voted));
  return !most ? 'Other' : most.label === 'seizure' ? 'Seizure' : most.label;
}

export const hasNoSeizure = ({ group, voted }: PatternCase) =>
  voted ? !voted.anySeizure : ['healthy', 'headset', 'between', 'sleep'].includes(group);
