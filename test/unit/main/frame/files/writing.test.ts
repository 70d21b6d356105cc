import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { byOnset } from '../../../../../src/core/eeg/events.ts';
import { makeChannel, memoryRecording } from '../../../../../src/core/eeg/memory-recording.ts';
import { sampleRange } from '../../../../../src/core/eeg/recording.ts';
import { CancelledError } from '../../../../../src/core/errors.ts';
import { readEventFile, writeEventTable } from '../../../../../src/main/frame/files/event-files.ts';
import { openRecording } from '../../../../../src/main/frame/files/open-recording.ts';
import { writeBrainVision, writeEdf } from '../../../../../src/main/frame/files/write-recording.ts';
import { scratchFolder } from '../../../../support/data.ts';
import { largestDifference } from '../../../../support/numbers.ts';
import { edfBytes, list, samplesOf, series } from '../../../../support/odd-files.ts';

const SETTINGS = { seed: 5, numRuns: 40 };
const START = '2024-03-05T23:59:59.250000';

const wave = (count: number, size = 50, level = 0) =>
  Float32Array.from(series(count, (i) => level + size * Math.sin(i / 3)));
const simple = (samples = 1000) => memoryRecording([makeChannel('Cz', 250)], [wave(samples)]);

const label = fc
  .array(fc.constantFrom(...'aZ9 ,;"\'=+-@é棘#'), { maxLength: 8 })
  .map((characters) => `${characters.join('')}q`.trim());
const time = fc.nat(1000).map((samples) => samples / 250);
const events = fc
  .array(fc.record({ onset: time, duration: time, label }, { noNullPrototype: true }), { maxLength: 30 })
  .map((all) => all.sort(byOnset));

function reading<T>(path: string, look: (file: ReturnType<typeof openRecording>) => T) {
  const file = openRecording({ path });
  try {
    return look(file);
  } finally {
    file.close();
  }
}

test('EDF+ round trips any rates, sizes, gaps and annotations to within half a step', () => {
  using folder = scratchFolder();
  const channel = fc.record({
    rateHz: fc.constantFrom(1, 100, 250, 256),
    size: fc.constantFrom(0, 0.01, 80, 3e5, 4e9),
    level: fc.constantFrom(0, -259_202.1),
  });
  const property = fc.property(
    fc.array(channel, { minLength: 1, maxLength: 4 }),
    fc.boolean(),
    events,
    (specs, hasGap, written) => {
      const segments = hasGap
        ? [
            { onset: 0, duration: 2 },
            { onset: 5, duration: 3 },
          ]
        : [{ onset: 0, duration: 8 }];
      const signals = specs.map(({ rateHz, size, level }) => wave(8 * rateHz, size, level));
      const recording = memoryRecording(
        specs.map(({ rateHz }) => makeChannel('Cz', rateHz)),
        signals,
        segments,
      );
      writeEdf(folder.file('a.edf'), recording, { events: written, startTime: START, simulated: true });
      reading(folder.file('a.edf'), (file) => {
        expect(file).toMatchObject({
          format: hasGap ? 'EDF+D' : 'EDF+C',
          segments,
          startTime: START,
          simulated: true,
          channels: recording.channels,
        });
        expect(file.annotations()).toEqual(written);
        specs.forEach(({ rateHz, size, level }, index) => {
          const { start, end } = sampleRange(segments.at(-1)!, rateHz);
          const step = Math.abs(file.calibrations[index].gain);
          expect(step).toBeLessThan((2.1 * size + Math.abs(level) / 900 + 2) / 65_535);
          expect(
            largestDifference(file.readExact(index, start, end - start), signals[index].subarray(start, end)),
          ).toBeLessThanOrEqual(0.501 * step + 1e-9);
        });
      });
    },
  );
  fc.assert(property, SETTINGS);
});

test('a stretch starts at its own time and keeps the events that touch it', () => {
  using folder = scratchFolder();
  const written = [
    { onset: 0.2, duration: 0, label: 'before' },
    { onset: 1, duration: 1, label: 'into' },
    { onset: 3, duration: 5, label: 'out of' },
  ];
  expect(
    writeEdf(folder.file('a.edf'), simple(), {
      span: { onset: 1.5, duration: 1.7 },
      events: written,
      startTime: START,
    }),
  ).toEqual({ warnings: [] });
  reading(folder.file('a.edf'), (file) => {
    expect(file).toMatchObject({ durationSeconds: 1.7, startTime: '2024-03-06T00:00:00.750000' });
    expect(file.annotations()).toEqual([
      { onset: 0, duration: 0.5, label: 'into' },
      { onset: 1.5, duration: 0.2, label: 'out of' },
    ]);
    expect(largestDifference(samplesOf(file, 0, 0, 425), wave(800).subarray(375))).toBeLessThan(0.001);
  });
});

test('a length that no record divides is padded briefly, and the padding is marked', () => {
  using folder = scratchFolder();
  const { warnings } = writeEdf(
    folder.file('a.edf'),
    memoryRecording([makeChannel('Cz', 256)], [wave(1009)]),
  );
  expect(warnings).toEqual([expect.stringMatching(/0.012 s of padding/)]);
  reading(folder.file('a.edf'), (file) => {
    expect(file.annotations()).toMatchObject([
      { onset: expect.closeTo(1009 / 256, 6), label: 'BAD padding (no data)' },
    ]);
    expect(new Set(samplesOf(file, 0, 1008, 4)).size).toBe(1);
  });
});

test('gaps are filled and marked on request, for programs that cannot show them', () => {
  using folder = scratchFolder();
  const recording = memoryRecording(
    [makeChannel('Cz', 250)],
    [wave(1000)],
    [
      { onset: 0, duration: 1 },
      { onset: 3, duration: 1 },
    ],
  );
  expect(writeEdf(folder.file('a.edf'), recording).warnings).toEqual([expect.stringMatching(/EDF\+D/)]);
  writeEdf(folder.file('a.edf'), recording, { fillGaps: true });
  reading(folder.file('a.edf'), (file) => {
    expect([file.format, file.annotations()]).toEqual([
      'EDF+C',
      [{ onset: 1, duration: 2, label: 'BAD padding (no data)' }],
    ]);
    expect(largestDifference(samplesOf(file, 0, 750, 250), wave(1000).subarray(750))).toBeLessThan(0.001);
  });
});

test('BrainVision round trips exactly, as floats or in steps', () => {
  using folder = scratchFolder();
  const recording = memoryRecording(
    [makeChannel('Cz', 250), makeChannel('a,b', 250)],
    [wave(1000), wave(1000, 1e6)],
  );
  const property = fc.property(events, (written) => {
    writeBrainVision(folder.file('a.vhdr'), recording, {
      events: written,
      startTime: START,
      simulated: true,
    });
    reading(folder.file('a.vhdr'), (file) => {
      expect(file).toMatchObject({ startTime: START, simulated: true, channels: recording.channels });
      expect(file.annotations().slice(1)).toEqual(written);
      expect(file.read([0, 1], 0, 1000)).toEqual(recording.read([0, 1], 0, 1000));
    });
  });
  fc.assert(property, { ...SETTINGS, numRuns: 15 });
  writeBrainVision(folder.file('b.vhdr'), recording, { stepUv: 0.5 });
  expect(reading(folder.file('b.vhdr'), (file) => file.read([0, 1], 1, 1).map(([value]) => value))).toEqual([
    16.5, 16_383.5,
  ]);
});

test.each([
  ['a.edf', writeEdf],
  ['a.vhdr', writeBrainVision],
])('cancelling %s leaves the old file and nothing else', (name, write) => {
  using folder = scratchFolder();
  writeFileSync(folder.file(name), 'old');
  const progress = () => {
    if (readdirSync(folder.path).length > 1) throw new CancelledError();
  };
  expect(() => write(folder.file(name), simple(), { progress })).toThrow(CancelledError);
  expect([readdirSync(folder.path), readFileSync(folder.file(name), 'utf8')]).toEqual([[name], 'old']);
});

test('an EDF that does not read back as the recording never gets its name', () => {
  using folder = scratchFolder();
  let reads = 0;
  const unsteady = { ...simple(), read: (_, __, count) => [wave(count, ++reads > 2 ? 40 : 50)] };
  expect(() => writeEdf(folder.file('a.edf'), unsteady)).toThrow(/did not read back/);
  expect(readdirSync(folder.path)).toEqual([]);
});

test.each(['tsv', 'csv', 'vmrk'])('events round trip through .%s', (extension) => {
  using folder = scratchFolder();
  const property = fc.property(events, (written) => {
    const [path] = writeEventTable(folder.file(`a.${extension}`), written, simple());
    expect(readEventFile(path).events.slice(extension === 'vmrk' ? 1 : 0)).toEqual(written);
  });
  fc.assert(property, SETTINGS);
});

test('a BIDS table has a sidecar for each column, but never replaces another JSON file', () => {
  using folder = scratchFolder();
  const burst = { onset: 1, duration: 2, label: 'burst', channels: ['F3', 'F4'], features: { peakHz: 12 } };
  writeEventTable(folder.file('a.tsv'), [burst, { onset: 5, duration: 0, label: 'spike' }]);
  expect(readFileSync(folder.file('a.tsv'), 'utf8')).toBe(
    'onset\tduration\ttrial_type\tchannels\tpeakHz\n1\t2\tburst\tF3,F4\t12\n5\t0\tspike\tn/a\tn/a\n',
  );
  expect(Object.keys(JSON.parse(readFileSync(folder.file('a.json'), 'utf8')))).toEqual([
    'onset',
    'duration',
    'trial_type',
    'channels',
    'peakHz',
  ]);
  writeFileSync(folder.file('bold.json'), '{"RepetitionTime": 2}');
  expect(writeEventTable(folder.file('bold.tsv'), [])).toEqual([folder.file('bold.tsv')]);
});

test('FSL timing goes into one file for each label, inside the chosen folder, with no event of no length', () => {
  using folder = scratchFolder();
  const written = ['left spike', '../Left/spike', 'left spike'].map((name, index) => ({
    onset: index,
    duration: index / 4,
    label: name,
  }));
  expect(writeEventTable(folder.file('ev.txt'), written)).toEqual([
    folder.file('ev_left-spike.txt'),
    folder.file('ev_Left-spike-2.txt'),
  ]);
  expect(readFileSync(folder.file('ev_left-spike.txt'), 'utf8')).toBe('0\t0.1\t1\n2\t0.5\t1\n');
});

test('the events of a scoring file that starts later are moved to match the recording', () => {
  using folder = scratchFolder();
  writeFileSync(
    folder.file('scoring.edf'),
    edfBytes({ seconds: 0, records: 1, signals: [{ text: () => list('+30', 'N2') }] }),
  );
  const { events: found, warnings } = readEventFile(folder.file('scoring.edf'), {
    channels: [],
    durationSeconds: 600,
    startTime: '2024-03-05T09:13:00',
  });
  expect([found, warnings]).toEqual([
    [{ onset: 90, duration: 0, label: 'N2' }],
    [expect.stringMatching(/starts 60 s after/)],
  ]);
});
