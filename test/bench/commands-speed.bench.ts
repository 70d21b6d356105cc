/** The EEG commands that have a limit of their own on time or memory. */
import { rmSync } from 'node:fs';
import { adjustedRandIndex } from '../support/planted-spikes.ts';
import { benchFile, cost, figure, interictal } from './harness.ts';
import { restingFile, routineFile, scannerFile, tableOf, TEN_TEN } from './recordings.ts';

const day = routineFile(24);
const spikes = day.events.filter(({ label }) => label.endsWith('spike')).slice(0, 2000);
const sorted = interictal('sort', day.path, '--events', tableOf('spikes.tsv', spikes));
cost('sort, 2,000 events', sorted, { seconds: 10, megabytes: 600 });
const labels = [spikes, sorted.json().events].map((events) => events.map(({ label }) => label));
figure('  adjusted Rand index', adjustedRandIndex(labels[0], labels[1]), '', { atLeast: 0.9 });

cost('alpha, 20 min', interictal('alpha', restingFile(20), '--eyes', 'whole'), { seconds: 5 });

const dense = routineFile(1, TEN_TEN.slice(0, 64)).path;
cost('network, 64 channels × 1 h', interictal('network', dense, '--epochs', 'all'), { megabytes: 600 });

const cleaned = benchFile('scanner-cleaned.edf');
cost('clean, 64 channels × 1 h at 5 kHz', interictal('clean', scannerFile(60), '--out', cleaned), {
  megabytes: 1000,
});
rmSync(cleaned);
