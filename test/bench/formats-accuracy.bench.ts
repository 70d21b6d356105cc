/** Exports every public recording as EDF+ and has other readers say what is in it. */
import { readFileSync } from 'node:fs';
import { sampleRange } from '../../src/core/eeg/recording.ts';
import { exportRecording } from '../../src/main/frame/exchange/export-recording.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { dataPath, hasData, scratchFolder } from '../support/data.ts';
import { largestDifference } from '../support/numbers.ts';
import { figure, hasPeers, peer } from './harness.ts';

if (!hasData) process.exit();
using folder = scratchFolder();
const answers = JSON.parse(readFileSync(dataPath('formats/expected.json'), 'utf8'));
const names = Object.keys(answers).filter((name) => answers[name].durationSeconds > 0);

const exports = names.map((name, number) => {
  const source = openRecording({ path: dataPath('formats', name) });
  const path = folder.file(`${number}.edf`);
  exportRecording(source, { path, anonymise: false, events: source.annotations() });
  const copy = openRecording({ path });
  const errors = source.channels.map(({ rateHz }, index) => {
    const { start, end } = sampleRange(source.segments.at(-1)!, rateHz);
    const [before, after] = [source, copy].map((file) => file.read([index], start, end - start)[0]);
    const size = before.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    // Less what single precision itself cannot tell apart.
    return (largestDifference(before, after) - size * 2 ** -23) / Math.abs(copy.calibrations[index].gain);
  });
  const is16Bit = source.format.startsWith('EDF');
  return { name, path, copy, is16Bit, steps: Math.max(...errors) };
});

figure('recordings exported', exports.length);
const worst = (some: typeof exports) => Math.max(0, ...some.map(({ steps }) => steps));
figure('largest change of a sample, from EDF', worst(exports.filter(({ is16Bit }) => is16Bit)), 'steps', {
  atMost: 0.501,
});
figure('largest change of a sample, from any format', worst(exports), 'steps', { atMost: 0.501 });
figure('recordings with every channel unchanged', exports.filter(({ steps }) => steps <= 0.02).length);

if (hasPeers()) {
  const read = peer('formats.py', ...exports.map(({ path }) => path)).json();
  const checked = exports.map(({ name, copy }, index) => {
    const { mne, edflib } = read[index];
    const { rateHz, unit } = copy.channels[0];
    const count = Math.min(mne.values.length, sampleRange(copy.segments[0], rateHz).end);
    const ours = copy.readExact(0, 0, count);
    // MNE takes an unknown unit for volts; EDFlib leaves values in the file's unit.
    const differs = (values: number[], factor: number) =>
      !(
        largestDifference(
          ours,
          values.slice(0, count).map((value) => value * factor),
        ) <
        0.01 * Math.abs(copy.calibrations[0].gain)
      );
    const labels = copy
      .annotations()
      .filter(({ onset }) => onset <= copy.durationSeconds)
      .map(({ label }) => label);
    const continuous = copy.segments.length === 1;
    const factor = unit === 'uV' ? { uV: 1, mV: 1e3, V: 1e6 }[copy.calibrations[0].storedUnit] : 1;
    const faults = {
      mne:
        differs(mne.values, unit === 'uV' ? 1 : 1e-6) ||
        (continuous && labels.toSorted().join() !== mne.labels.toSorted().join()),
      edflib: edflib && continuous ? !edflib.values || differs(edflib.values, factor) : undefined,
    };
    if (faults.mne || faults.edflib)
      console.log(`  ${name}: ${JSON.stringify({ ...faults, error: edflib?.error })}`);
    return faults;
  });
  figure(
    'exports whose first channel or annotations MNE reads differently',
    checked.filter(({ mne }) => mne).length,
    '',
    { atMost: 0 },
  );
  figure('continuous exports given to EDFlib', checked.filter(({ edflib }) => edflib !== undefined).length);
  figure('of which it refuses or reads differently', checked.filter(({ edflib }) => edflib).length, '', {
    atMost: 0,
  });
}
