/** What the artefact map finds, and above all what it leaves alone. */
import { ARTEFACT_KINDS, usableSpans } from '../../src/core/eeg/artefact-map.ts';
import { totalSeconds } from '../../src/core/eeg/events.ts';
import { routineEeg } from '../../src/core/simulate/routine.ts';
import { mean } from '../../src/core/stats/descriptive.ts';
import { readEventTable } from '../../src/main/frame/files/event-files.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { mapOf, openPublic, publicFiles, shareCovered, shareTouched } from '../support/artefacts.ts';
import { dataPath, hasData } from '../support/data.ts';
import { figure } from './harness.ts';

async function measurePlanted() {
  const rates = { blinksPerMinute: 8, musclePerMinute: 5, popsPerMinute: 5 };
  const { recording, events } = routineEeg({ seconds: 900, seed: 11, ecg: false, ...rates });
  const map = await mapOf(recording);
  for (const [label, kind] of [
    ['blink', 'eye'],
    ['muscle', 'muscle'],
    ['electrode pop', 'electrode'],
  ] as const) {
    const own = events.filter((event) => event.label === label);
    figure(`Planted: ${label}, share of ${own.length} found`, shareTouched(map, own, [kind]));
  }
}

async function measureFolder(title: string, folder: string, pattern?: RegExp, atLeast?: number) {
  let [usable, recorded] = [0, 0];
  for (const name of publicFiles(folder, pattern)) {
    const recording = openPublic(folder, name);
    usable += totalSeconds(usableSpans(await mapOf(recording), recording.segments));
    recorded += totalSeconds(recording.segments);
    recording.close();
  }
  figure(`Usable share of ${title}`, usable / recorded, '', { atLeast });
}

async function measureVotedPatterns() {
  const clips = publicFiles('epilepsy', /^(GPD|LPD|GRDA|LRDA|SZ|IRR).*\.(edf|vhdr)$/);
  const maps = await Promise.all(clips.map((name) => mapOf(openPublic('epilepsy', name))));
  // The seconds that the experts voted on.
  const spans = clips.map((name) => ({ onset: name.startsWith('IRR') ? 0 : 20, duration: 10 }));
  const covered = (share: number, kinds = [...ARTEFACT_KINDS]) =>
    mean(maps.map((map, index) => shareCovered(map, spans[index], share, kinds)));
  figure(`Voted seconds of ${clips.length} clips of patterns and seizures, unusable`, covered(0.5), '', {
    atMost: 0.02,
  });
  figure('  with eye on any channel', covered(0, ['eye']));
  figure('  with movement on any channel', covered(0, ['movement']));
}

async function measureSleep() {
  const folder = dataPath('formats/ifcn6');
  const map = await mapOf(openRecording({ path: `${folder}/sampleInput.edf`, corrections: { unit: 'uV' } }));
  const night = { onset: 0, duration: 600 };
  figure(
    'Sleep with spindles, K-complexes and spikes, share with any artefact',
    shareCovered(map, night, 0),
    '',
    { atMost: 0.01 },
  );
  figure('  its spikes in artefact', shareTouched(map, readEventTable(`${folder}/spikes.tsv`)), '', {
    atMost: 0,
  });
}

await measurePlanted();
if (hasData) {
  await measureVotedPatterns();
  await measureSleep();
  await measureFolder('cleaned resting EEG', 'healthy', undefined, 0.99);
  await measureFolder('monitoring, between seizures', 'monitoring', /between/);
  await measureFolder('monitoring, in seizures', 'monitoring', /seizure/);
} else console.log('  Skipped: the public recordings are absent.');
