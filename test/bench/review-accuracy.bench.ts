/** How often the F-map finds something in real EEG where there is nothing, and finds the place of planted spikes. */
import { globSync } from 'node:fs';
import { inlineContext } from '../../src/core/analysis.ts';
import fMap from '../../src/core/review/f-map.analysis.ts';
import { discharge, TWO_FOCI } from '../../src/core/simulate/discharges.ts';
import { simulationOf } from '../../src/core/simulate/routine.ts';
import { argMax, mean } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { dataPath, hasData } from '../support/data.ts';
import { figure } from './harness.ts';

const EVENTS = 12;
const SETS_A_RECORDING = 20;
const parameters = fMap.parameters.parse({ permutations: 1000 });
const mapOf = (recording, events) =>
  fMap.run({ recording, parameters, input: { label: '', events } }, inlineContext());

if (hasData) {
  const random = new Random(1);
  const outcomes = { voltage: [], power: [], planted: [] };
  for (const path of globSync(dataPath('healthy', '*.{edf,vhdr}')).sort()) {
    const recording = openRecording({ path });
    const slot = (recording.durationSeconds - 2) / EVENTS;
    const moments = (duration) =>
      Array.from({ length: EVENTS }, (_, index) => ({
        onset: 2 + index * slot + random.between(0, slot - 2),
        duration,
      }));
    for (let set = 0; set < SETS_A_RECORDING; set++) {
      for (const duration of [0, 0.6]) {
        const { measure, significant } = await mapOf(recording, moments(duration));
        outcomes[measure].push(Number(significant.length > 0));
      }
    }
    const spikes = simulationOf(
      recording,
      moments(0).map(({ onset }) => discharge(recording.channels, TWO_FOCI[1], onset, random)),
    );
    const { electrodes, f, significant } = await mapOf(spikes.recording, spikes.events);
    outcomes.planted.push(Number(significant.includes('F4') && electrodes[argMax(f)] === 'F4'));
    recording.close();
  }
  // The level is 5%; the limit adds two standard errors of 600 trials.
  for (const measure of ['voltage', 'power']) {
    figure(
      `F-maps of ${measure} at random moments with a significant electrode (${outcomes[measure].length} maps)`,
      100 * mean(outcomes[measure]),
      '%',
      { atMost: 6.8 },
    );
  }
  figure(
    `F-maps of spikes planted under F4 that are significant and largest there (${outcomes.planted.length} maps)`,
    100 * mean(outcomes.planted),
    '%',
  );
}
