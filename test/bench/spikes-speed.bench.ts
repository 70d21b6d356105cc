/** The whole `spikes` and `sort` commands: against SciPy on 3 hours, and on a day against a tenth of one. */
import type { EegEvent } from '../../src/core/eeg/events.ts';
import { matchOnsets } from '../../src/core/eeg/matching.ts';
import { writeEventTable } from '../../src/main/files/event-files.ts';
import { detectionScore } from '../support/detection-score.ts';
import { adjustedRandIndex } from '../support/planted-spikes.ts';
import { benchFile, figure, hasPeers, interictal, peer } from './harness.ts';
import { routineFile } from './routine-file.ts';

function tableOf(events: EegEvent[]) {
  const path = benchFile('spike-events.tsv');
  writeEventTable(path, events);
  return path;
}

function measure(name: string, run: ReturnType<typeof interictal>) {
  figure(name, run.seconds, 's');
  figure('  processor time', run.cpuSeconds, 's');
  figure('  peak memory', run.peakMb, 'MB');
  return run;
}

function search(hours: number, method: string) {
  const { path, events } = routineFile(hours);
  const marks = tableOf(events.filter(({ label }) => label === 'left temporal spike').slice(0, 15));
  const flags = method === 'candidates' ? [] : ['--marks', marks, '--method', method];
  const run = measure(
    `spikes, ${method}, ${hours} h × 19 channels at 256 Hz`,
    interictal('spikes', path, ...flags),
  );
  return { ...run, path, marks };
}

const [matched, whitened] = ['matched', 'whitened'].map((method) => search(3, method));
if (hasPeers()) {
  const scipy = measure(
    'The matched filter in SciPy',
    peer('matched-filter.py', matched.path, matched.marks),
  );
  figure('  speed of matched against SciPy', scipy.seconds / matched.seconds, '×', { atLeast: 3 });
  figure('  speed of whitened against the same', scipy.seconds / whitened.seconds, '×');
  const agreement = detectionScore(matchOnsets(matched.json().events, scipy.json().events, 0.02));
  figure('  agreement of the two lists (F1)', agreement.f1, '', { atLeast: 0.95 });
}

const day = routineFile(24);
const spikes = day.events.filter(({ label }) => label.endsWith('spike')).slice(0, 2000);
const sorted = interictal('sort', day.path, '--events', tableOf(spikes));
figure('sort, 2,000 events', sorted.seconds, 's', { atMost: 10 });
figure('  processor time', sorted.cpuSeconds, 's');
figure('  peak memory', sorted.peakMb, 'MB', { atMost: 600 });
const labels = [spikes, sorted.json().events].map((events) => events.map(({ label }) => label));
figure('  adjusted Rand index', adjustedRandIndex(labels[0], labels[1]), '', { atLeast: 0.9 });

for (const method of ['matched', 'whitened', 'candidates']) {
  const [tenth, whole] = [2.4, 24].map((hours) => search(hours, method));
  figure('  24 h against 2.4 h', whole.seconds / tenth.seconds, '×', { atMost: 11 });
  figure('  peak memory on 24 h', whole.peakMb, 'MB', { atMost: 600 });
}
