/** The long simulated recordings of the speed benchmarks. Each is written at first need, and kept. */
import { existsSync } from 'node:fs';
import { ELECTRODE_NAMES, STANDARD_19 } from '../../src/core/eeg/electrodes.ts';
import type { EegEvent } from '../../src/core/eeg/events.ts';
import { allChannels, type Recording } from '../../src/core/eeg/recording.ts';
import { lennoxGastautEeg } from '../../src/core/simulate/lennox-gastaut.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { inScanner } from '../../src/core/simulate/scanner.ts';
import { writeEventTable } from '../../src/main/frame/files/event-files.ts';
import { writeBrainVision, writeEdf } from '../../src/main/frame/files/write-recording.ts';
import { benchFile } from './harness.ts';

export const TEN_TEN = ELECTRODE_NAMES.filter((name) =>
  /^(Fp|AF|F|FC|FT|C|T|CP|TP|P|PO|O)([3-8]|z)$|^(Fp|F|FC|C|CP|P|O)[12]$/.test(name),
);
const LOOP_SECONDS = 1440;
const RATE_HZ = 200;

/** An EDF of simulated sleep. It repeats after 24 minutes, which makes a day quick to write. */
export function sleepFile(minutes: number) {
  const path = benchFile(`sleep-${minutes}min.edf`);
  if (existsSync(path)) return path;
  const { recording } = lennoxGastautEeg({ seconds: LOOP_SECONDS, seed: 1, rateHz: RATE_HZ });
  const period = LOOP_SECONDS * RATE_HZ;
  const loop = recording.read(allChannels(recording), 0, period);
  const looped: Recording = {
    channels: recording.channels.filter(({ kind }) => kind === 'eeg'),
    durationSeconds: 60 * minutes,
    segments: [{ onset: 0, duration: 60 * minutes }],
    read: (channels, start, count) =>
      channels.map((channel) => {
        const signal = new Float32Array(count);
        for (let at = 0; at < count; at += period - ((start + at) % period)) {
          const from = (start + at) % period;
          signal.set(loop[channel].subarray(from, from + count - at), at);
        }
        return signal;
      }),
  };
  writeEdf(path, looped, { simulated: true });
  return path;
}

/** Waking EEG at 256 Hz with two spike foci, what was planted in it, and a table that marks 15 of the spikes. */
export function routineFile(hours: number, electrodes: readonly string[] = STANDARD_19) {
  const path = benchFile(`routine-${hours}h-${electrodes.length}.vhdr`);
  const { recording, events } = routineEeg({ seconds: 3600 * hours, seed: 1, electrodes, ecg: false });
  if (!existsSync(path)) writeBrainVision(path, recording, { stepUv: 0.1, simulated: true });
  const marks = events.filter(({ label }) => label === 'left temporal spike').slice(0, 15);
  return { path, events, marks: tableOf(`marks-${hours}h.tsv`, marks) };
}

export function tableOf(name: string, events: EegEvent[]) {
  writeEventTable(benchFile(name), events);
  return benchFile(name);
}

/** Waking EEG at 256 Hz with blinks and an ECG, and no other artefact. */
export function restingFile(minutes: number) {
  const path = benchFile(`resting-${minutes}min.edf`);
  const options = { seconds: 60 * minutes, seed: 1, foci: [], musclePerMinute: 0, popsPerMinute: 0 };
  if (!existsSync(path)) writeEdf(path, routineEeg(options).recording, { simulated: true });
  return path;
}

/** 63 electrodes and an ECG at 5 kHz, during fMRI. */
export function scannerFile(minutes: number) {
  const path = benchFile(`scanner-${minutes}min.vhdr`);
  if (existsSync(path)) return path;
  const electrodes = TEN_TEN.slice(-63);
  const eeg = routineEeg({ seconds: 60 * minutes, seed: 1, rateHz: 250, electrodes, ecg: false });
  const run = { firstVolumeSeconds: 5, trSeconds: 2, volumes: 30 * minutes - 5, slices: 30 };
  const { recording, markers } = inScanner(eeg.recording, { ...run, seed: 1 });
  writeBrainVision(path, recording, { events: markers, stepUv: 0.5, simulated: true });
  return path;
}
