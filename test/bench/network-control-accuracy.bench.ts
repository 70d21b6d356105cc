/** The simulated-discharge control on healthy people: medians of each level. */
import { readdirSync } from 'node:fs';
import { median } from '../../src/core/stats/descriptive.ts';
import { dataPath, hasData } from '../support/data.ts';
import { figure, interictal } from './harness.ts';

if (hasData) {
  const controls = readdirSync(dataPath('healthy'))
    .filter((name) => name.endsWith('.edf'))
    .map(
      (name) =>
        interictal('network', dataPath('healthy', name), '--control', '--least-seconds', '60').json().control,
    );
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
