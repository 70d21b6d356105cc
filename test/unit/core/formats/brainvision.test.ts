import { expect, test } from 'vitest';
import {
  latin1,
  oddBrainVision,
  samplesOf,
  sawtooth,
  series,
  vhdrText,
  vmrkText,
  warningsOf,
} from '../../../support/odd-files.ts';

const SAMPLES = 3000;
const C3 = series(SAMPLES, sawtooth);
const C4 = series(SAMPLES, (i) => sawtooth(i + 7));
const MULTIPLEXED = C3.flatMap((value, i) => [value, C4[i]]);
const DATA = Int16Array.from(MULTIPLEXED);

function expectBothChannels(file) {
  expect(file.durationSeconds).toBe(SAMPLES / 250);
  expect(file.read([1, 0], 2500, 500).map((values) => [...values])).toEqual([
    C4.slice(2500).map((value) => value * 2),
    C3.slice(2500).map((value) => value * 0.5),
  ]);
}

test.each([
  ['INT_16', Int16Array],
  ['INT_32', Int32Array],
  ['IEEE_FLOAT_32', Float32Array],
  ['IEEE_FLOAT_64', Float64Array],
])('%s is read multiplexed and vectorised', (format, Type) => {
  const binary = `[Binary Infos]\nBinaryFormat=${format}`;
  expectBothChannels(oddBrainVision(vhdrText({}, binary), Type.from(MULTIPLEXED)));
  expectBothChannels(
    oddBrainVision(vhdrText({ DataOrientation: 'VECTORIZED' }, binary), Type.from([...C3, ...C4])),
  );
});

test('unsigned samples stay positive', () => {
  const file = oddBrainVision(
    vhdrText({}, '[Binary Infos]\nBinaryFormat=UINT_16', ['C3']),
    Uint16Array.of(65_535, 1),
  );
  expect([samplesOf(file, 0, 0, 2), [...file.readExact(0, 0, 2)]]).toEqual([
    [65_535, 1],
    [65_535, 1],
  ]);
});

test('big-endian data are read after their offset', () => {
  const bytes = Buffer.concat([Buffer.alloc(6), Buffer.from(DATA.slice().buffer).swap16()]);
  expectBothChannels(
    oddBrainVision(vhdrText({}, '[Binary Infos]\nUseBigEndianOrder=YES\nDataOffset=6'), bytes),
  );
});

test('text data are read in either orientation and with either decimal mark', () => {
  const lines = ['C3 C4', ...C3.map((value, i) => `${value},0\t${C4[i]},0`)].join('\r\n');
  expectBothChannels(
    oddBrainVision(vhdrText({ DataFormat: 'ASCII' }, '[ASCII Infos]\nDecimalSymbol=,\nSkipLines=1'), lines),
  );
  const header = vhdrText(
    { DataFormat: 'ASCII', DataOrientation: 'VECTORIZED' },
    '[ASCII Infos]\nSkipColumns=1',
  );
  expectBothChannels(oddBrainVision(header, `C3 ${C3.join(' ')}\nC4  ${C4.join('  ')}\n`));
});

test('text data that have slipped are refused by line', () => {
  const header = vhdrText({ DataFormat: 'ASCII' }, '');
  expect(() => oddBrainVision(header, '1 2\n3\n5 6\n7 8\n')).toThrow(/odd.eeg: line 2 has 1 numbers/);
  expect(() => oddBrainVision(header, '1 2\n3 x\n')).toThrow(/line 2 has "x"/);
});

test.each([
  ['a byte-order mark', (text) => `\uFEFF${text}`],
  ['Latin-1 that claims to be UTF-8', (text) => latin1(text.replace('DataFile', 'Codepage=UTF-8\nDataFile'))],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  [
    'version 2 and no space in the name',
    (text) => text.replace('Brain Vision', 'BrainVision').replace('1.0', '2.0'),
  ],
  [
    'old Mac line ends, other case and spaces',
    (text) => text.replaceAll('\n', '\r').replace('Common Infos', 'common infos').replaceAll('=', ' = '),
  ],
  [
    'odd optional sections',
    (text) => `${text}\n[Coordinates]\nCh1=,x\n[Comment]\n= = =\n[unclosed\nSamplingInterval=1`,
  ],
  ['a decimal comma in a resolution', (text) => text.replace('0.5', '0,5')],
])('a header with %s is read', (_, alter) => {
  const file = oddBrainVision(alter(vhdrText()), DATA);
  expectBothChannels(file);
  expect(file.warnings).toEqual([]);
});

test('a declared code page is used', () => {
  const header = latin1(vhdrText({ Codepage: 1251 }, '', ['\xdd\xca\xc3,,1,\xec\xea\xc2']));
  expect(oddBrainVision(header, DATA).channels[0]).toMatchObject({ label: 'ЭКГ', kind: 'ecg', unit: 'uV' });
});

test('a blank resolution is 1 and a blank unit is µV', () => {
  const file = oddBrainVision(vhdrText({}, '', ['C3', 'a\\1b,,,mV']), DATA);
  expect(file.channels.map(({ label }) => label)).toEqual(['C3', 'a,b']);
  expect(file.read([0, 1], 0, 1).map(([value]) => value)).toEqual([C3[0], C4[0] * 1000]);
});

test('the file outweighs DataPoints, with a warning', () => {
  const file = oddBrainVision(vhdrText({ DataPoints: 9e12 }), DATA);
  expectBothChannels(file);
  expect(warningsOf(file)).toMatch(/DataPoints in the header is 9000000000000, but odd.eeg holds 3000/);
});

test('a stored NaN reads as 0, so that it cannot spread through a filter', () => {
  const file = oddBrainVision(
    vhdrText({}, '[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32', ['C3']),
    Float32Array.of(9, NaN),
  );
  expect([samplesOf(file, 0, 0, 2), [...file.readExact(0, 0, 2)]]).toEqual([
    [9, 0],
    [9, NaN],
  ]);
});

test('positions count from 1, and each New Segment is a break', () => {
  const markers = vmrkText(
    'New Segment,,1,1,0,20240305091400250000',
    'Comment,left, then right,251,50,2',
    'New Segment,,1001,1,0',
    'Stimulus,S 1,,1,0',
  );
  const file = oddBrainVision(vhdrText(), DATA, markers);
  expect(file).toMatchObject({
    startTime: '2024-03-05T09:14:00.250000',
    segments: [
      { onset: 0, duration: 4 },
      { onset: 4, duration: 8 },
    ],
  });
  expect(file.annotations()[1]).toEqual({
    onset: 1,
    duration: 0.2,
    label: 'Comment/left, then right',
    channels: ['C4'],
  });
  expect(warningsOf(file)).toMatch(/valid position: Mk4/);
  expectBothChannels(file);
});

test.each([
  [{ SamplingInterval: null }, /odd.vhdr: the header has no SamplingInterval/],
  [{ SamplingInterval: 0 }, /SamplingInterval is "0"/],
  [{ SamplingInterval: 10 }, /limit of 50 kHz/],
  [{ NumberOfChannels: 1e9 }, /limit of 1,024 channels/],
  [{ DataType: 'FREQUENCYDOMAIN' }, /DataType is "FREQUENCYDOMAIN"/],
])('a header with %j is refused with the field', (common, message) => {
  expect(() => oddBrainVision(vhdrText(common), DATA)).toThrow(message);
});
