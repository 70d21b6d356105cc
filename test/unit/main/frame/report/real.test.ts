import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { inlineContext } from '../../../../../src/core/analysis.ts';
import { heartRates } from '../../../../../src/core/review/heart-rate.ts';
import { openRecording } from '../../../../../src/main/frame/files/open-recording.ts';
import { composeReport } from '../../../../../src/main/frame/report/compose.ts';
import { contentOfFile } from '../../../../../src/main/frame/report/file-report.ts';
import { gather } from '../../../../../src/main/frame/report/gather.ts';
import { dataPath, hasData } from '../../../../support/data.ts';

/** The words of the letter and of the whole report, without setting pages. */
async function reportOf(
  path: string,
  sections: string[],
  { corrections = {}, change = (content) => content } = {},
) {
  const file = openRecording({ path: dataPath(path), corrections });
  const content = change(await contentOfFile(file, [], sections, inlineContext(), () => {}));
  file.close();
  const { blocks } = composeReport(content, await gather(content, () => {}), {
    anonymised: false,
    signature: null,
  });
  const textOf = (some) =>
    JSON.stringify(some, (key, value) => (key === 'figures' || key === 'shows' ? undefined : value));
  return {
    letter: textOf(
      blocks.slice(
        0,
        blocks.findIndex(({ onNewPage }) => onNewPage),
      ),
    ),
    all: textOf(blocks),
  };
}

describe.skipIf(!hasData)('reports of real recordings', () => {
  test('a sleep EEG has no alpha score, posterior rhythm or blinks', async () => {
    const { letter, all } = await reportOf('formats/ifcn6/sampleInput.edf', ['background'], {
      corrections: { unit: 'uV' },
    });
    expect(letter).toContain('Posterior rhythm: not measured');
    expect(all).not.toMatch(/Probability of normality|Blinks/);
  });

  test('open eyes give no posterior rhythm; closed eyes give 10 Hz, and no score once the age is outside the reference', async () => {
    expect((await reportOf('open-closed/S001-eyes-open.edf', ['background'])).all).not.toMatch(
      /\d Hz left|rhythm: \d/,
    );
    const change = (content) => ({
      ...content,
      study: { ...content.study, patient: { ...content.study.patient, birthDate: '1950-01-01' } },
    });
    const { letter, all } = await reportOf('open-closed/S001-eyes-closed.edf', ['background'], { change });
    expect(letter).toContain('Posterior rhythm: 10.0 Hz, symmetrical.');
    expect(all).toContain('does not cover a patient of 59 years');
    expect(all).not.toContain('Probability of normality');
  });

  test('right periodic discharges are one run with no alpha asymmetry', async () => {
    const { letter, all } = await reportOf('epilepsy/LPD_sample1.vhdr', ['patterns', 'background', 'spikes']);
    expect(letter).toMatch(/Only proposed: right-sided periodic discharges \(LPD\);.*0\.8 Hz/);
    expect(letter).not.toMatch(/spike|an hour/);
    expect(all).not.toContain('posterior alpha');
    // The ECG shows 17 beats between 5 and 15 s.
    expect(letter).toMatch(/Heart rate: about 10[1-3] /);
  });

  test('an absence is one generalised seizure, with no side, electrodes or spikes of its own', async () => {
    const { letter, all } = await reportOf('epilepsy/SZ_sample1.vhdr', ['patterns', 'spikes']);
    expect(all).toMatch(/"Discharges \(\d\d within seizures or runs\)/);
    expect(all).not.toMatch(/(left|right) (\w+ )+(spike|sharp)/i);
    expect(letter).toMatch(
      /Only proposed: possible generalised seizure; at [\d:]+, lasting 2\d s, spike-and-wave at [23]/,
    );
    expect(letter).not.toMatch(/left|right|clearest|possible spike/);
  });

  test.each(['SZ_sample1.vhdr', 'SZ_sample3.edf'])(
    'a faint peak in the 20 s beside the seizure of %s is no posterior rhythm',
    async (file) => {
      const { letter } = await reportOf(`epilepsy/${file}`, ['background']);
      expect(letter).toContain('Posterior rhythm: not measured');
    },
  );

  test('mains hum that swamps the EEG is told, and is not given as its voltage', async () => {
    const { letter } = await reportOf('epilepsy/Other_sample1.vhdr', ['slowing']);
    expect(letter).toContain('Mains hum at 60 Hz swamps the EEG');
    expect(letter).not.toContain('µV');
  });

  test('a proposal at an electrode that has artefact says so', async () => {
    const { letter } = await reportOf('epilepsy/SZ_sample4.edf', ['patterns']);
    expect(letter).toMatch(
      /Only proposed: [^"]*largest at O1\. The program also finds electrode artefact at O1/,
    );
  });

  test('the heart rate is within the range of the reference beats, and absent where the lead holds EEG', () => {
    const ecg = openRecording({ path: dataPath('ecg/mitdb_100.vhdr') });
    const beats = readFileSync(dataPath('ecg/mitdb_100_events.tsv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map(parseFloat);
    const references = Array.from({ length: 90 }, (_, index) => {
      const some = beats.filter((time) => time >= 20 * index && time < 20 * index + 20);
      return (60 * (some.length - 1)) / (some.at(-1) - some[0]);
    });
    const rates = heartRates(ecg);
    expect(rates.length).toBeGreaterThan(4);
    for (const rate of rates) {
      expect(rate).toBeGreaterThan(Math.min(...references) - 0.5);
      expect(rate).toBeLessThan(Math.max(...references) + 0.5);
    }
    expect(heartRates(openRecording({ path: dataPath('epilepsy/SZ_sample3.edf') }))).toEqual([]);
  });
});
