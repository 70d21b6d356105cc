/** The simulated-discharge control on healthy people: medians of each level. Then the comparison, on marks at random times. */
import { readdirSync } from 'node:fs';
import { inlineContext } from '../../src/core/analysis.ts';
import analysis from '../../src/core/networks/network-control.analysis.ts';
import discharges from '../../src/core/networks/network-discharges.analysis.ts';
import { median } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { dataPath, hasData } from '../support/data.ts';
import { figure } from './harness.ts';

const RANDOM_SETS = 5;

if (hasData) {
  const parameters = analysis.parameters.parse({ leastSeconds: 60 });
  const controls = [];
  const randomPs = [];
  for (const name of readdirSync(dataPath('healthy')).filter((file) => file.endsWith('.edf'))) {
    const recording = openRecording({ path: dataPath('healthy', name) });
    controls.push(
      await analysis.run({ recording, parameters, input: { events: [], discharges: [] } }, inlineContext()),
    );
    const random = new Random(controls.length);
    for (let set = 0; set < RANDOM_SETS; set++) {
      const marks = Array.from({ length: 30 }, () => ({
        onset: random.between(1, recording.durationSeconds - 1),
        duration: 0,
        label: 'spike',
      }));
      const { comparisons, epochP } = await discharges.run(
        { recording, parameters: discharges.parameters.parse({}), input: { events: [], discharges: marks } },
        inlineContext(),
      );
      const linkP = comparisons.find(
        ({ stronger, weaker }) => stronger === 'discharge' && weaker === 'free',
      ).p;
      randomPs.push({ links: linkP, epochs: epochP });
    }
  }
  figure('People', controls.length);
  figure('Sets of 30 marks at random times', randomPs.length);
  for (const [over, atMost] of [
    ['links', Infinity],
    ['epochs', 10],
  ] as const) {
    const share = randomPs.filter((p) => p[over] < 0.05).length / randomPs.length;
    figure(`  with p under 0.05 in the test over ${over}`, 100 * share, '%', { atMost });
  }
  for (const sweep of ['byRatio', 'byBurden']) {
    controls[0][sweep].forEach(({ ratio, burden, discharge }, level) => {
      for (const kind of discharge ? ['all', 'discharge'] : ['all']) {
        const name = `Ratio ${ratio}, burden ${100 * burden}%, ${kind} epochs`;
        const changes = controls.map((control) => ({
          ...control[sweep][level][kind],
          before: control.meanLink,
        }));
        figure(
          `${name}: correlation with the original`,
          median(changes.map(({ correlation }) => correlation.mean)),
        );
        figure(
          '  mean link against the original',
          median(changes.map(({ meanLink, before }) => meanLink.mean / before)),
          '×',
        );
      }
    });
  }
}
