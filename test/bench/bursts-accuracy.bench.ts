/** GPFA planted in real backgrounds that the detector was not fitted on, and spindles against two experts. */
import { resampled } from '../../src/core/eeg/derived.ts';
import { mergeSpans } from '../../src/core/eeg/events.ts';
import { matchSpans } from '../../src/core/eeg/matching.ts';
import { memoryRecording } from '../../src/core/eeg/memory-recording.ts';
import { allChannels, type Recording } from '../../src/core/eeg/recording.ts';
import { sum } from '../../src/core/stats/descriptive.ts';
import { readEventTable } from '../../src/main/frame/files/event-files.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { openPublic, publicFiles } from '../support/artefacts.ts';
import { findGpfa, findSpindles } from '../support/bursts.ts';
import { dataPath, hasData } from '../support/data.ts';
import { type DetectionScore, detectionScore } from '../support/detection-score.ts';
import { gpfaBackgrounds } from '../support/gpfa-backgrounds.ts';
import { gpfaTrial, scoreOnsets, TRIAL_MONTAGES } from '../support/gpfa-trials.ts';
import { figure } from './harness.ts';

/** Past every seed used in fitting. */
const FIRST_SEED = 100_000;
const SECONDS_OF_A_KIND = 90 * 60;
const RATES_HZ = [128, 200, 256];

function pooled(scores: DetectionScore[]) {
  const [hits, falseAlarms, misses] = (['hits', 'falseAlarms', 'misses'] as const).map((key) =>
    sum(scores.map((score) => score[key])),
  );
  return {
    events: hits + misses,
    f1: (2 * hits) / (2 * hits + falseAlarms + misses),
    precision: hits / (hits + falseAlarms),
    recall: hits / (hits + misses),
  };
}

/** Planting is slow, and the artefacts, the patterns and GPFA each read the recording. */
function inMemory(recording: Recording) {
  const count = Math.round(recording.durationSeconds * recording.channels[0].rateHz);
  return memoryRecording(recording.channels, recording.read(allChannels(recording), 0, count));
}

async function planted(
  backgrounds: Recording[],
  timesSd: number,
  montage = TRIAL_MONTAGES.recorded,
  method = 'robust',
) {
  const scores: DetectionScore[] = [];
  for (const [index, background] of backgrounds.entries()) {
    const options = { seed: FIRST_SEED + index, timesSd, gpfaPerMinute: 4, decoysPerMinute: 2 };
    const { recording, truth } = gpfaTrial(resampled(background, RATES_HZ[index % RATES_HZ.length]), options);
    const marks = method === 'envelope' ? truth : [];
    scores.push(
      scoreOnsets((await findGpfa(montage(inMemory(recording)), { method }, { marks })).events, truth),
    );
  }
  return scores;
}

/** The same backgrounds over again, until they are long enough for about 300 events. */
function repeated(backgrounds: Recording[]): Recording[] {
  const seconds = sum(backgrounds.map(({ durationSeconds }) => durationSeconds));
  return Array(Math.ceil(SECONDS_OF_A_KIND / seconds))
    .fill(backgrounds)
    .flat();
}

async function perMinute(backgrounds: Recording[]) {
  let count = 0;
  for (const background of backgrounds) count += (await findGpfa(background)).events.length;
  return (60 * count) / sum(backgrounds.map(({ durationSeconds }) => durationSeconds));
}

async function measureGpfa() {
  const kinds = Object.entries(gpfaBackgrounds('measuring'));
  // The smaller sets are used several times over, with other events.
  const all: Recording[] = kinds.flatMap(([, backgrounds]) =>
    Array(Math.ceil(8 / backgrounds.length))
      .fill(backgrounds)
      .flat(),
  );
  const scores = await planted(all, 3);
  const { events, f1, precision, recall } = pooled(scores);
  figure(`Robust GPFA, F1 on ${events} events of 3 × SD`, f1, '', { atLeast: 0.8 });
  figure('  precision', precision);
  figure('  recall', recall);
  for (const [kind, backgrounds] of kinds) {
    const one = pooled(await planted(repeated(backgrounds), 3));
    figure(`  on ${one.events} events in ${kind}`, one.f1, '', { atLeast: 0.8 });
  }
  figure('  at 2 × SD', pooled(await planted(all, 2)).f1);
  for (const name of ['average', 'bipolar', 'sleepLab', 'four'] as const) {
    figure(`  montage: ${name}`, pooled(await planted(all, 3, TRIAL_MONTAGES[name])).f1);
  }
  figure('Envelope GPFA given all marks, F1', pooled(await planted(all, 3, undefined, 'envelope')).f1);
  for (const [kind, backgrounds] of kinds) {
    figure(`Nothing planted in ${kind}`, await perMinute(backgrounds), 'a minute', { atMost: 0.3 });
  }
}

async function measureMonitoring() {
  let count = 0;
  for (const name of publicFiles('monitoring', /between/)) {
    count += (await findGpfa(openPublic('monitoring', name))).events.length;
  }
  figure('Between seizures in monitoring', count, 'detections', { atMost: 1 });
  for (const name of ['PN10-2', 'PN10-3', 'PN10-7']) {
    const { events } = await findGpfa(openPublic('monitoring', `${name}-seizure.edf`));
    const opening = events.filter(({ onset }) => onset < 10);
    figure(`  the fast activity that opens ${name}`, opening.length, 'detections', { atLeast: 1 });
  }
}

async function measureSleepLab() {
  const night = openRecording({
    path: dataPath('formats/stagpoint/Female57yrs 07-MAR-2009 00h00m00s APSG.edf'),
  });
  figure(
    'Nothing planted in a sleep study of seven channels against Cz',
    await perMinute([night]),
    'a minute',
    { atMost: 0.3 },
  );
}

async function measureSpindles(title: string, settings: object, atLeast?: number) {
  const scores: DetectionScore[] = [];
  for (const excerpt of [1, 2, 5]) {
    const recording = openRecording({ path: dataPath(`spindles/excerpt${excerpt}.vhdr`) });
    const either = mergeSpans(readEventTable(dataPath(`spindles/excerpt${excerpt}_events.tsv`)));
    scores.push(detectionScore(matchSpans((await findSpindles(recording, settings)).events, either)));
  }
  const { events, f1, precision, recall } = pooled(scores);
  figure(`${title}, pooled F1 on ${events} marked by either expert`, f1, '', { atLeast });
  figure('  precision', precision);
  figure('  recall', recall);
}

if (hasData) {
  await measureGpfa();
  await measureMonitoring();
  await measureSleepLab();
  await measureSpindles('Spindles', {}, 0.72);
  await measureSpindles("Spindles by the thesis's rule", {
    lowHz: 10,
    peakMads: 4,
    edgeMads: 2,
    sigmaSeconds: 0,
    leaveOut: 'marked',
  });
} else console.log('  Skipped: the public recordings are absent.');
