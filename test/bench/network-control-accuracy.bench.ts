/** The simulated-discharge control on healthy people: medians of each level. */
import { readdirSync } from 'node:fs';
import { inlineContext } from '../../src/core/analysis.ts';
import analysis from '../../src/core/networks/network-control.analysis.ts';
import { median } from '../../src/core/stats/descriptive.ts';
import { openRecording } from '../../src/main/files/open-recording.ts';
import { dataPath, hasData } from '../support/data.ts';
import { figure } from './harness.ts';

if (hasData) {
  const parameters = analysis.parameters.parse({ leastSeconds: 60 });
  const controls = [];
  for (const name of readdirSync(dataPath('healthy')).filter((file) => file.endsWith('.edf'))) {
    const recording = openRecording({ path: dataPath('healthy', name) });
    controls.push(
      await analysis.run({ recording, parameters, input: { events: [], discharges: [] } }, inlineContext()),
    );
  }
  figure('People', controls.length);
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
