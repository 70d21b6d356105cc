/**
 * Spikes in real EEG. The model of candidates is fitted once for each fold, and every figure comes from people who
 * were left out of the fit: both the person whose EEG it is, and the one whose discharges were moved into it.
 */
import { inlineContext } from '../../src/core/analysis.ts';
import { matchOnsets } from '../../src/core/eeg/matching.ts';
import type { Recording } from '../../src/core/eeg/recording.ts';
import { planted } from '../../src/core/simulate/plant.ts';
import { matchesAbove } from '../../src/core/spikes/search.ts';
import spikes, { findSpikes, type SpikeInput } from '../../src/core/spikes/spikes.analysis.ts';
import { mean, sum } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { hasData } from '../support/data.ts';
import { asBipolar } from '../support/planted-spikes.ts';
import { fitModel, measured } from '../support/spikes/fit.ts';
import { lessons, slowed } from '../support/spikes/lessons.ts';
import { sleepWaves, wavesOfYouth } from '../support/spikes/look-alikes.ts';
import { type Background, backgrounds, FOLDS, type Patient, patients } from '../support/spikes/people.ts';
import { withRealDischarges } from '../support/spikes/transplants.ts';
import { FOCI, withFocus } from '../support/spikes/trials.ts';
import { figure } from './harness.ts';

/** A complex has several peaks, and the time given for it may be any of them. */
const SAME_COMPLEX_SECONDS = 0.2;
const MOST_A_MINUTE = { headset: 0.4, 'open-closed': 0.4, healthy: 0.1, monitoring: undefined };
const NOISY = ['headset', 'open-closed', 'monitoring'];
/** The clips that more than half of the experts called LPD or GPD. */
const PERIODIC = /^([LG]PD_|IRR_06)/;

type Finder = (recording: Recording, fold: number, input?: SpikeInput) => Promise<{ onset: number }[]>;

function heldOutFinder(): Finder {
  const all = Array.from(lessons(), measured);
  const models = Array.from({ length: FOLDS }, (_, left) =>
    fitModel(all.filter(({ fold }) => fold !== left)),
  );
  return async (recording, fold, input = {}) => {
    const request = { recording, parameters: spikes.parameters.parse({}), input };
    return matchesAbove((await findSpikes(request, models[fold], inlineContext())).searches[0]);
  };
}

const hitsOf = (found: { onset: number }[], onsets: number[]) =>
  matchOnsets(
    found,
    onsets.map((onset) => ({ onset })),
    SAME_COMPLEX_SECONDS,
  ).pairs.length;

async function falseCandidates(find: Finder, files: Background[]) {
  const rate = async (some: Background[], view = (recording: Recording) => recording) => {
    let count = 0;
    for (const { recording, fold } of some) count += (await find(view(recording), fold)).length;
    return count / sum(some.map(({ recording }) => recording.durationSeconds / 60));
  };
  for (const [name, atMost] of Object.entries(MOST_A_MINUTE))
    figure(`Candidates in ${name}`, await rate(files.filter(({ group }) => group === name)), 'a minute', {
      atMost,
    });
  const uncleaned = files.filter(({ group }) => group === 'open-closed');
  figure('Candidates in open-closed, bipolar', await rate(uncleaned, asBipolar), 'a minute', {
    atMost: MOST_A_MINUTE['open-closed'],
  });
  figure(
    'Candidates in rhythmic delta',
    await rate(files.filter(({ path }) => /RDA/.test(path))),
    'a minute',
  );
  const children = files
    .filter(({ group }) => group === 'healthy')
    .map((file, index) => {
      const random = new Random(9, index);
      const host = slowed(file.recording, random);
      return { ...file, recording: planted(host, (index % 2 ? sleepWaves : wavesOfYouth)(host, random)) };
    });
  figure(
    'Candidates in slowed EEG with simulated waves of childhood and sleep',
    await rate(children),
    'a minute',
  );
}

async function movedDischarges(find: Finder, files: Background[], donors: Patient[]) {
  const trials = [];
  for (const [index, { recording, group, fold }] of files.entries()) {
    if (!NOISY.includes(group)) continue;
    const random = new Random(7, index);
    const own = random.shuffled(donors.filter((donor) => donor.fold === fold));
    const trial = withRealDischarges(recording, own, random);
    const onsets = trial.grafts.map(({ onset }) => onset);
    const hits = hitsOf(await find(trial.recording, fold), onsets);
    const bipolar = group === 'headset' ? 0 : hitsOf(await find(asBipolar(trial.recording), fold), onsets);
    trials.push({ group, hits, bipolar, count: onsets.length });
  }
  const share = (some, key = 'hits') =>
    sum(some.map((trial) => trial[key])) / sum(some.map(({ count }) => count));
  figure('Real discharges moved into noisy EEG at 6 SD: share found', share(trials), '', { atLeast: 0.7 });
  for (const name of NOISY) figure(`  in ${name}`, share(trials.filter(({ group }) => group === name)));
  figure(
    '  in the last two, bipolar',
    share(
      trials.filter(({ group }) => group !== 'headset'),
      'bipolar',
    ),
  );
}

async function plantedFoci(find: Finder, files: Background[]) {
  for (const [kind, name] of (Object.keys(FOCI) as (keyof typeof FOCI)[]).entries()) {
    let [hits, count] = [0, 0];
    for (const [index, { recording, group, fold }] of files.entries()) {
      if (!(group === 'healthy' && index % 2 === 1) && !(group === 'monitoring' && index % 3 === 0)) continue;
      const trial = withFocus(recording, name, new Random(8 + kind, index));
      hits += hitsOf(await find(trial.recording, fold), trial.onsets);
      count += trial.onsets.length;
    }
    figure(`${name}: share found`, hits / count);
  }
}

async function ownClips(find: Finder, donors: Patient[]) {
  const shares = [];
  for (const { recording, fold, onsets } of donors)
    shares.push(hitsOf(await find(recording, fold), onsets) / onsets.length);
  figure('Discharges in the patients’ own clips: mean share found', mean(shares));
  donors.forEach(({ name }, index) => figure(`  ${name}`, shares[index]));
}

async function setsOfMarks(find: Finder, donors: Patient[]) {
  for (const { name, recording, fold, onsets } of donors.filter((donor) => PERIODIC.test(donor.name))) {
    const random = new Random(11);
    const counts = [];
    for (let set = 0; set < 20; set++) {
      const marks = random
        .shuffled(onsets)
        .slice(0, 5)
        .map((onset) => ({ onset, duration: 0, label: 'spike' }));
      counts.push((await find(recording, fold, { marks })).length);
    }
    const [worst, best] = [Math.min(...counts), Math.max(...counts)];
    figure(`${name}: the worst of 20 sets of five marks over the best`, worst / best, '', { atLeast: 0.7 });
    figure('  over no mark', worst / Math.max(1, (await find(recording, fold)).length));
  }
}

if (hasData) {
  const [find, files, donors] = [heldOutFinder(), backgrounds(), patients()];
  await falseCandidates(find, files);
  await movedDischarges(find, files, donors);
  await plantedFoci(find, files);
  await ownClips(find, donors);
  await setsOfMarks(find, donors);
} else console.log('  Skipped: the public recordings are not there.');
