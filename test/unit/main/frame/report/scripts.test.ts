import { expect, test } from 'vitest';
import { whyUnprintable } from '../../../../../src/main/frame/report/fonts.ts';
import { renderPdf } from '../../../../../src/main/frame/report/pdf.ts';
import { directedParts, inlinesOf } from '../../../../../src/main/frame/report/scripts.ts';
import { svgFigure } from '../../../../../src/shared/figures/figure.ts';
import { SvgPen } from '../../../../../src/shared/figures/pen.ts';
import { pdfPages } from '../../../../support/pdf.ts';

const latinAndOneOther = {
  own: { has: (character) => character < '\u0530' },
  installedFor: () => ({ family: 'other' }),
};
const pieces = (text) => inlinesOf(text, latinAndOneOther).map(({ text: piece }) => piece);

test('the words of a right-to-left name stand from right to left, and numbers and Latin text keep their order', () => {
  expect(pieces('Dr דוד לוי, 12')).toEqual(['Dr ', 'לוי', ' ', 'דוד', ', 12']);
  expect(pieces('محمد (12) علي').join('')).toBe('علي (12) محمد');
  expect(pieces('Li 王伟 A')).toEqual(['Li ', '王伟', ' A']);
});

test('a right-to-left line is set against the right margin, and reads from there past its Latin words', () => {
  const [hebrew, english] = directedParts('רישום video EEG תקין.\nדוד is well.\nNo spikes.');
  expect([hebrew.alignment, pieces(hebrew.text).join('')]).toEqual(['right', '.תקין video EEG רישום']);
  expect(english).toEqual({ text: 'דוד is well.\nNo spikes.', alignment: 'left' });
});

test.for(['王小明', '山田 はなこ', '김민준', 'דוד לוי', 'محمد'])(
  '%s is printed where a font for it is installed',
  async (name, { skip }) => {
    skip(whyUnprintable('', name) !== null);
    const { bytes, warnings } = await renderPdf({
      title: 'Report',
      subject: name,
      blocks: [{ kind: 'facts', facts: [['Patient', name]] }],
    });
    expect(warnings).toEqual([]);
    const text = (await pdfPages(bytes))[0].normalize('NFKC');
    for (const word of name.split(' ')) expect(text).toContain(word);
  },
);

test.for(['棘波', 'דוד'])(
  '%s is printed inside a figure too, beside signs that SVG escapes',
  async (word, { skip }) => {
    skip(whyUnprintable('', word) !== null);
    const pen = new SvgPen();
    pen.text(`T7 <&> ${word}`, 10, 20, { colour: '#000' });
    const { bytes, warnings } = await renderPdf({
      title: 'Report',
      subject: '',
      blocks: [{ kind: 'figure', figures: [svgFigure(200, 40, pen.elements)], caption: '' }],
    });
    expect(warnings).toEqual([]);
    const text = (await pdfPages(bytes))[0].replaceAll(' ', '');
    for (const part of ['T7<&>', ...word]) expect(text).toContain(part);
  },
);

test('a reader’s list of many short lines starts where it stands and flows on', async () => {
  const lines = Array.from({ length: 80 }, (_, index) => `Seizure ${index + 1}.`);
  const { bytes } = await renderPdf({
    title: 'Report',
    subject: '',
    blocks: [{ kind: 'facts', facts: [['Seizures', lines.join('\n')]], isLetter: true }],
  });
  const pages = await pdfPages(bytes);
  expect(pages[0]).toContain(lines[0]);
  expect(pages.join(' ').match(/Seizure \d+\./g)).toEqual(lines);
});
