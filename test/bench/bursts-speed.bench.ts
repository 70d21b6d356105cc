/** The whole `gpfa` and `bursts` commands against SciPy, on simulated sleep of 19 channels at 200 Hz. */
import { FEATURE_SETS } from '../../src/core/bursts/features.ts';
import { matchOnsets } from '../../src/core/eeg/matching.ts';
import { figure, hasPeers, interictal, peer, type timed } from './harness.ts';
import { sleepFile } from './sleep-file.ts';
import { detectionScore } from '../support/detection-score.ts';

type Timing = ReturnType<typeof timed>;

function show(title: string, run: Timing) {
  figure(title, run.seconds, 's');
  figure('  processor time', run.cpuSeconds, 's');
  figure('  peak memory', run.peakMb, 'MB');
  return run;
}

/** Prints the ratio and how well the events agree, and gives the pairs of events. */
function against(ours: Timing, scipy: Timing, times: number) {
  show('The same with MNE and SciPy', scipy);
  figure('  speed against SciPy', scipy.seconds / ours.seconds, '×', { atLeast: times });
  const matching = matchOnsets(
    ours.json().events,
    scipy.json().onsets.map((onset: number) => ({ onset })),
    0.02,
  );
  figure('  F1 of the two lists of onsets, within 20 ms', detectionScore(matching).f1, '', { atLeast: 0.98 });
  return matching.pairs;
}

const envelope = show('Envelope GPFA, 3 h', interictal('gpfa', sleepFile(180), '--method', 'envelope'));
if (hasPeers()) against(envelope, peer('envelope.py', sleepFile(180)), 4);
show('Robust GPFA, 3 h', interictal('gpfa', sleepFile(180)));

const bursts = show('Bursts, 8 min', interictal('bursts', sleepFile(8)));
if (hasPeers()) {
  const scipy = peer('bursts.py', sleepFile(8));
  const [{ events }, { features }] = [bursts.json(), scipy.json()];
  const alike = against(bursts, scipy, 5).map(([ours, theirs]) =>
    FEATURE_SETS.eleven.every(
      (key, column) => Math.abs(events[ours].features[key] / features[theirs][column] - 1) < 0.01,
    ),
  );
  figure(
    '  bursts with all eleven features within 1%',
    (100 * alike.filter(Boolean).length) / alike.length,
    '%',
    { atLeast: 95 },
  );
}
