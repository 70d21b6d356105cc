import { mean, sum } from '../../src/core/stats/descriptive.ts';
import { healthy } from '../support/background.ts';
import { hasData } from '../support/data.ts';
import { fociOf, joined, sortSpikes, trial } from '../support/planted-spikes.ts';
import { figure } from './harness.ts';

const FOCI = [
  'T8 300 spikeWave dipole',
  'F3 300 bells blob',
  'C4 300 triangle dipole',
  'F7 300 sharpWave blob',
];
const SETTINGS = { 'the published method': { method: 'published' }, 'split by size': { splitBySize: true } };

if (hasData) {
  const trials = FOCI.map((foci, index) => {
    const background = joined([15, 16, 17].map((person) => healthy(person + 3 * index)));
    return trial(background, { seed: 700 + index, foci: fociOf(foci), size: 4, largeSize: 12 });
  });
  for (const [name, settings] of Object.entries(SETTINGS)) {
    const shares = [];
    for (const { recording, marks } of trials) {
      const { classes } = await sortSpikes(recording, { events: marks }, settings);
      // Every second discharge is large. An event is with its own size where that size is its class's majority.
      const majorities = classes.map(({ members }) => {
        const large = members.filter((member) => member % 2 === 1).length;
        return Math.max(large, members.length - large);
      });
      shares.push((100 * sum(majorities)) / marks.length);
    }
    figure(`150 small and 150 large discharges, ${name}: with their own size`, mean(shares), '%', {
      atLeast: 90,
    });
    figure('  the least of four trials', Math.min(...shares), '%');
  }
} else console.log('  Skipped: the public recordings are not there.');
