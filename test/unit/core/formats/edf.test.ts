import edfdecoder from 'edfdecoder';
import { describe, expect, test } from 'vitest';
import { readEdf } from '../../../../src/core/formats/edf/reader.ts';
import { fileRecording } from '../../../../src/core/formats/file-recording.ts';
import { largestDifference } from '../../../support/numbers.ts';
import {
  edfBytes,
  latin1,
  list,
  memorySource,
  oddEdf,
  openEdfBytes,
  samplesOf,
  sawtooth,
  series,
  stamp,
  warningsOf,
} from '../../../support/odd-files.ts';

const stamped = (onsets: (number | string)[], more = {}) =>
  oddEdf({
    records: onsets.length,
    reserved: 'EDF+D',
    signals: [{}, { text: (record) => stamp(onsets[record]) }],
    ...more,
  });
const labelled = (file) => file.annotations().map(({ onset, duration, label }) => [onset, duration, label]);

describe('records', () => {
  test('an ordinary file opens without a warning, and agrees with edfdecoder', () => {
    const bytes = edfBytes({ signals: [{ physical: [-312.5, 800], digital: [-2048, 2047] }] });
    const file = openEdfBytes(bytes);
    expect(file).toMatchObject({
      format: 'EDF',
      startTime: '2024-03-05T09:14:00',
      durationSeconds: 3,
      warnings: [],
    });
    const decoder = new edfdecoder.EdfDecoder();
    decoder.setInput(Uint8Array.from(bytes).buffer);
    decoder.decode();
    expect(
      largestDifference(samplesOf(file, 0, 200, 100), decoder.getOutput()!.getPhysicalSignal(0, 2)),
    ).toBeLessThan(1e-4);
  });

  test('the whole records present are used, whatever the header declares', () => {
    expect(oddEdf({ declared: -1 })).toMatchObject({ durationSeconds: 3, warnings: [] });
    expect(oddEdf({ declared: 2 }).durationSeconds).toBe(3);
    expect(oddEdf({ declared: 99_999_999 }).durationSeconds).toBe(3);
    const cut = openEdfBytes(edfBytes().subarray(0, -7));
    expect(cut.durationSeconds).toBe(2);
    expect(warningsOf(cut)).toMatch(/truncated: it holds 2 of the 3/);
  });

  test.each([
    [0.1, 25, 250],
    [9.59375, 1228, 128],
    [600, 153_600, 256],
    ['0,5', 100, 200],
  ])('records of %s s with %i samples are %i Hz, and read across their edges', (seconds, samples, rateHz) => {
    const file = oddEdf({
      seconds,
      records: 2,
      signals: [{ samples }, { samples, value: (i) => -sawtooth(i) - 1 }],
    });
    expect(file.channels[0].rateHz).toBe(rateHz);
    expect(samplesOf(file, 1, samples - 5, 10)).toEqual(
      series(10, (i) => -sawtooth(samples - 5 + i) - 1 + 0),
    );
  });

  test("a header's own size is believed only when the file bears it out", () => {
    const bytes = edfBytes({ headerBytes: 600 });
    const padded = openEdfBytes(
      Buffer.concat([bytes.subarray(0, 512), Buffer.alloc(88), bytes.subarray(512)]),
    );
    expect(
      [padded, openEdfBytes(bytes)].map((file) => [samplesOf(file, 0, 0, 1)[0], file.warnings.length]),
    ).toEqual([
      [-50, 0],
      [-50, 1],
    ]);
  });

  test('only the wanted part of a long record is read', () => {
    const source = memorySource(
      'long.edf',
      edfBytes({ seconds: 600, records: 1, signals: [{ samples: 153_600 }] }),
    );
    fileRecording(readEdf(source)).read([0], 100_000, 2560);
    expect(source.bytesRead).toBeLessThan(10_000);
  });

  test('a read longer than one chunk is whole, and samples outside the recording are NaN', () => {
    const values = samplesOf(oddEdf({ records: 1400 }), 0, -2, 140_004);
    expect(values).toEqual([NaN, NaN, ...series(140_000, sawtooth), NaN, NaN]);
  });

  test('channels keep their own rates, and a repeated label stays two channels', () => {
    const file = oddEdf({ signals: [{ samples: 100 }, { samples: 4, value: (i) => 10 * i }] });
    expect(file.channels.map(({ label, rateHz }) => [label, rateHz])).toEqual([
      ['Cz', 100],
      ['Cz', 4],
    ]);
    expect(samplesOf(file, 1, 3, 3)).toEqual([30, 40, 50]);
  });
});

describe('time stamps', () => {
  test('EDF+D records are placed by their stamps, with NaN in the gap', () => {
    const file = stamped([0, 1, 5.5, 6.5]);
    expect(file).toMatchObject({
      format: 'EDF+D',
      durationSeconds: 7.5,
      segments: [
        { onset: 0, duration: 2 },
        { onset: 5.5, duration: 2 },
      ],
    });
    expect(samplesOf(file, 0, 199, 352)).toEqual([sawtooth(199), ...series(350, () => NaN), sawtooth(200)]);
  });

  test('rounded stamps make no gap, but one of a few samples is found', () => {
    expect(stamped([0, 1.0004, 1.9997, 3]).segments).toHaveLength(1);
    expect(stamped(['0', '0.13', '0.25', '0.38', '1.5'], { seconds: 0.125 }).segments).toEqual([
      { onset: 0, duration: 0.5 },
      { onset: 1.5, duration: 0.125 },
    ]);
    expect(stamped([0, 1.02, 2.02]).segments).toHaveLength(2);
  });

  test('a gap in a long file is found without reading every stamp', () => {
    const signals = [
      { samples: 4 },
      { samples: 40, text: (record) => stamp(record < 7000 ? record : record + 60) },
    ];
    const source = memorySource('long.edf', edfBytes({ records: 10_000, reserved: 'EDF+D', signals }));
    expect(readEdf(source).segments.map(({ onset }) => onset)).toEqual([0, 7060]);
    expect(source.bytesRead).toBeLessThan(3000);
  });

  test('stamps that run backwards, or that contradict EDF+C, give a warning', () => {
    expect(warningsOf(stamped([0, 1, 0.5]))).toMatch(/run backwards/);
    expect(warningsOf(stamped([0, 1, 9], { reserved: 'EDF+C' }))).toMatch(/marked continuous.*7.00 s late/);
  });

  test('a start within a second moves the start time and the onsets', () => {
    const file = oddEdf({
      signals: [{}, { text: (record) => stamp(record + 0.25) + (record === 1 ? list('+1.5', 'spike') : '') }],
    });
    expect(file.startTime).toBe('2024-03-05T09:14:00.250000');
    expect(labelled(file)).toEqual([[1.25, 0, 'spike']]);
  });
});

describe('annotations', () => {
  test('a file of annotations alone gives them, and says that it has no signals', () => {
    const file = oddEdf({
      seconds: 0,
      records: 1,
      signals: [{ text: () => stamp(0) + list('+30\x1560', 'Sleep stage 2') }],
    });
    expect([file.channels, file.durationSeconds, labelled(file)]).toEqual([
      [],
      0,
      [[30, 60, 'Sleep stage 2']],
    ]);
    expect(warningsOf(file)).toMatch(/annotations only/);
  });

  test('annotation signals may come anywhere, several times, or be empty', () => {
    const second = (record) =>
      record === 0 ? list('+0.5\x152', 'a', 'b') + list('+1\x152', 'overlaps') + list('+99', 'late') : '';
    const file = oddEdf({ signals: [{ text: stamp }, {}, { text: () => '' }, { text: second }] });
    expect(labelled(file)).toEqual([
      [0.5, 2, 'a'],
      [0.5, 2, 'b'],
      [1, 2, 'overlaps'],
      [99, 0, 'late'],
    ]);
    expect(samplesOf(file, 0, 99, 3)).toEqual([99, 100, 101].map(sawtooth));
  });

  test('entries with no NUL between them keep their own onsets, and a text like a time stays text', () => {
    const text = () =>
      '+0.000000\x14\x14+0.140000\x14A1+A2 OFF\x14+0.5\x151\x14HV\x14\0' + list('+0.7', '+5');
    expect(labelled(oddEdf({ records: 1, signals: [{}, { text }] }))).toEqual([
      [0.14, 0, 'A1+A2 OFF'],
      [0.5, 1, 'HV'],
      [0.7, 0, '+5'],
    ]);
  });

  test('each text is decoded on its own, as UTF-8 or Latin-1', () => {
    const text = () =>
      Buffer.concat([Buffer.from(stamp(0) + list('+0,1', '棘波')), latin1(list('+0.2', 'Augen geöffnet'))]);
    const file = oddEdf({
      records: 1,
      padding: '\0',
      signals: [{ label: latin1('Réf'), unit: latin1('µV') }, { label: 'Fréq' }, { text }],
    });
    expect(labelled(file)).toEqual([
      [0.1, 0, '棘波'],
      [0.2, 0, 'Augen geöffnet'],
    ]);
    expect(file.channels.map(({ label, unit }) => [label, unit])).toEqual([
      ['Réf', 'uV'],
      ['Fréq', 'uV'],
    ]);
  });
});

describe('header', () => {
  test('the format is told by content', () => {
    const wide = {
      digital: [-8_388_608, 8_388_607],
      physical: [-8_388_608, 8_388_607],
      value: (i) => i * 1000 - 100_000,
    } as const;
    expect(stamped([0, 1], { reserved: '' }).format).toBe('EDF+C');
    expect(stamped([0, 4], { reserved: 'reserved' })).toMatchObject({ format: 'EDF+D', durationSeconds: 5 });
    expect(stamped([0, 4], { bytesPerSample: 3 }).format).toBe('BDF+D');
    expect(oddEdf({ version: '1.0' }).format).toBe('EDF');
    const mislabelled = oddEdf({ version: '0', bytesPerSample: 3, signals: [wide] });
    expect([mislabelled.format, samplesOf(mislabelled, 0, 0, 2)]).toEqual(['BDF', [-100_000, -99_000]]);
  });

  test.each([
    [{ date: '05/03/24', time: '9:14:00' }, '2024-03-05T09:14:00'],
    [{ date: '5.3.85' }, '1985-03-05T09:14:00'],
    [{ date: '31.03.24', time: '02.30.00' }, '2024-03-31T02:30:00'],
    [{ date: '05.03.70', recording: 'Startdate 05-Mar-1970 X X X' }, '1970-03-05T09:14:00'],
    [{ date: '05.03.yy', recording: 'Startdate 05-MAR-2090 X X X' }, '2090-03-05T09:14:00'],
    [{ date: '30.02.24' }, null],
    [{ time: '26.00.99' }, null],
    [{ date: '01.01.85', recording: 'Startdate X X X X' }, null],
  ])('the start of %j is %s', (fields, startTime) => {
    expect(oddEdf(fields).startTime).toBe(startTime);
  });

  test.each([
    ['H-12 F 02-MAY-1951 Xenia_Xu', ['H-12', 'F', '1951-05-02', 'Xenia Xu']],
    ['X X X X', [null, null, null, null]],
    ['X1 M', ['X1', 'M', null, null]],
    ['77 F 02-MAY-1951 Anna van Dijk height=170', ['77', 'F', '1951-05-02', 'Anna van Dijk']],
    ['77 F X Bloggs, Jo', ['77', 'F', null, 'Bloggs, Jo']],
    ['77 F X Jo_Bloggs Outpatient', ['77', 'F', null, 'Jo Bloggs']],
    ['M X X', [null, 'M', null, null]],
    ['Jo Bloggs, ward 4', [null, null, null, 'Jo Bloggs, ward 4']],
  ])('the patient field %j is read leniently', (patient, [code, sex, birthDate, name]) => {
    expect(oddEdf({ patient }).patient).toEqual({ code, sex, birthDate, name });
  });

  test.each([
    [edfBytes().subarray(0, 100), /odd.edf: .*cut short inside its header/],
    [edfBytes().subarray(0, 300), /cut short inside its header \(300 of 512 bytes\)/],
    [edfBytes({ seconds: 'soon' }), /record duration is "soon"/],
    [edfBytes({ seconds: 0 }), /record duration is 0/],
    [edfBytes({ seconds: 0.001 }), /100 kHz is past the limit of 50 kHz/],
    [edfBytes({ seconds: 9_000_000 }), /limit of 30 days/],
    [edfBytes({ records: 0, signals: series(1025, () => ({}) as never) }), /limit of 1,024 channels/],
  ])('an unusable header is refused with its cause (%#)', (bytes, message) => {
    expect(() => openEdfBytes(bytes)).toThrow(message);
  });
});

describe('values', () => {
  test('each channel is converted from its own unit', () => {
    const units = ['V', 'mV', 'uV', 'µV', 'μV', 'nV', 'UV', 'microV', 'bpm'];
    const file = oddEdf({ signals: units.map((unit) => ({ unit, label: 'ECG', value: () => 2 })) });
    expect(units.map((_, index) => file.readExact(index, 0, 1)[0])).toEqual([
      2e6, 2e3, 2, 2, 2, 2e-3, 2, 2, 2,
    ]);
    expect(file.channels.map(({ unit }) => unit)).toEqual([...series(8, () => 'uV' as never), 'bpm']);
  });

  test.each([
    ['mV', 1000, 'uV'],
    ['uV', 0.001, 'V'],
    ['uV', 1, 'mV'],
    ['', 1000, 'uV'],
  ])('EEG labelled %j with a range of ±%d is offered %s', (unit, limit, likely) => {
    const odd = { signals: [{ unit, physical: [-limit, limit] }] };
    const [{ remedy }] = oddEdf(odd).warnings;
    expect(remedy!.corrections).toEqual({ unit: likely });
    const mended = oddEdf(odd, remedy!.corrections);
    expect(mended.warnings).toEqual([]);
    expect(samplesOf(mended, 0, 0, 1)[0]).toBeCloseTo(-50, 3);
  });

  test('among mixed units, only the implausible channels are corrected', () => {
    const file = oddEdf({ signals: [{ unit: 'mV' }, { label: 'ECG' }] });
    expect(file.warnings[0].remedy!.corrections).toEqual({ channels: { 0: { unit: 'uV' } } });
  });

  test('corrections set polarity, electrode, kind and badness', () => {
    const signals = [{}, { label: 'ECG' }, { label: 'Aux' }, {}];
    const file = oddEdf(
      { signals },
      { invert: true, channels: { 2: { electrode: 't3' }, 3: { invert: false, bad: true, kind: 'eog' } } },
    );
    expect(file.read([0, 1, 2, 3], 0, 1).map(([value]) => value)).toEqual([50, -50, 50, -50]);
    expect(file.channels.slice(2)).toMatchObject([
      { electrode: 'T7', kind: 'eeg' },
      { kind: 'eog', bad: true },
    ]);
  });

  test('a reversed physical range keeps its sign, and nothing is clipped', () => {
    const file = oddEdf({
      signals: [{ physical: ['100,0', -100], digital: [-100, 100], value: (i) => (i % 2 ? 300 : -20) }],
    });
    expect(samplesOf(file, 0, 0, 2)).toEqual([20, -300]);
  });

  test('a channel with an empty range is flagged, and the rest show', () => {
    const file = oddEdf({
      signals: [{ label: 'F3', physical: [0, 0] }, { label: 'F4', digital: [5, 5] }, {}],
    });
    expect(file.channels.map(({ bad }) => bad)).toEqual([true, true, false]);
    expect(warningsOf(file)).toMatch(/empty or unreadable range: F3, F4/);
  });

  test('BioSemi triggers are the raw low 16 bits of Status, whatever its scale', () => {
    const value = (i) => -0x72_0000 + (i >= 50 && i < 60 ? 0x8005 : 0) + (i >= 200 ? 0x1_0000 : 0);
    const file = oddEdf({ bytesPerSample: 3, signals: [{}, { label: 'Status', physical: [-1, 1], value }] });
    expect(samplesOf(file, 1, 49, 2)).toEqual([0, 0x8005]);
    expect(labelled(file)).toEqual([[0.5, 0.1, 'Trigger/32773']]);
  });
});
