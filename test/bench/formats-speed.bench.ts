/** Opening takes the same time at any length, and a file over 4 GB is right at its end. */
import { closeSync, existsSync, openSync, rmSync, writeSync } from 'node:fs';
import { blocksOf } from '../../src/core/eeg/blocks.ts';
import { allChannels } from '../../src/core/eeg/recording.ts';
import { median } from '../../src/core/stats/descriptive.ts';
import { writeAtomically } from '../../src/main/frame/files/atomic.ts';
import { fingerprintOf } from '../../src/main/frame/files/fingerprint.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { edfBytes, list, sawtooth, series, stamp } from '../support/odd-files.ts';
import { benchFile, figure, interictal } from './harness.ts';
import { LONG_FILES } from './long-files.ts';

const CHANNELS = 32;
const RATE_HZ = 256;
const HEADER_BYTES = 256 * (CHANNELS + 2);
const TEXT_SAMPLES = 30;

function oneRecord(records: number, rateHz: number, text = '') {
  const signals = [
    ...series(CHANNELS, () => ({ samples: rateHz }) as never),
    { samples: TEXT_SAMPLES, text: () => text },
  ];
  return edfBytes({ records: 1, declared: records, signals });
}

/** With an annotation every minute. */
function recordingOf(seconds: number) {
  const path = benchFile(`formats-${seconds}s.edf`);
  function* blocks() {
    const bytes = oneRecord(seconds, RATE_HZ);
    yield bytes.subarray(0, HEADER_BYTES);
    const record = bytes.subarray(HEADER_BYTES);
    const text = record.subarray(-2 * TEXT_SAMPLES);
    for (let second = 0; second < seconds; second++) {
      text.fill(0).write(stamp(second) + (second % 60 === 0 ? list(`+${second}`, 'spike') : ''));
      yield record;
    }
  }
  if (!existsSync(path)) writeAtomically(path, blocks());
  return path;
}

function secondsOf(work: () => void) {
  const started = performance.now();
  work();
  return (performance.now() - started) / 1000;
}

/** What the application does with a file before it can draw: fingerprint, open, read ten seconds. */
function firstPage(path: string) {
  fingerprintOf(path);
  const file = openRecording({ path });
  file.read(allChannels(file), 0, 10 * RATE_HZ);
  file.close();
}

const [short, day] = [recordingOf(600), recordingOf(86_400)];
const times = series(31, () => [short, day].map((path) => secondsOf(() => firstPage(path))) as never);
const [shortSeconds, daySeconds] = [0, 1].map((which) => median(times.map((pair) => pair[which])));
figure('first page of 10 min × 32 channels, from the file to samples', 1000 * shortSeconds, 'ms');
figure('first page of 24 h × 32 channels', 1000 * daySeconds, 'ms');
figure('24 h against 10 min', daySeconds / shortSeconds, '×', { atMost: 1.25 });

for (const [name, write] of Object.entries(LONG_FILES)) {
  // With three channels, ten minutes would be less than the megabyte that a fingerprint reads.
  const paths = [3600, 86_400].map((seconds) => write(benchFile(`formats-${name}-${seconds}s`), seconds));
  const pairs = series(31, () => paths.map((path) => secondsOf(() => firstPage(path))) as never);
  const [hour, wholeDay] = [0, 1].map((which) => median(pairs.map((pair) => pair[which])));
  figure(`first page of 24 h of ${name}`, 1000 * wholeDay, 'ms');
  figure('  against 1 h', wholeDay / hour, '×', { atMost: 1.25 });
}

const file = openRecording({ path: day });
figure(
  'all annotations of 24 h',
  secondsOf(() => file.annotations()),
  's',
);
const readingSeconds = secondsOf(() => {
  for (const { start, end } of blocksOf(file.segments, RATE_HZ, 60))
    file.read(allChannels(file), start, end - start);
});
figure(
  'reading all of 24 h in 1 min blocks',
  (86_400 * RATE_HZ * CHANNELS) / readingSeconds / 1e6,
  'M samples/s',
);

const infoSeconds = (path: string) => median(series(5, () => interictal('info', path).seconds));
figure('interictal info on 10 min, start to exit', infoSeconds(short), 's', { atMost: 0.3 });
figure('interictal info on 100 min', infoSeconds(recordingOf(6000)), 's', { atMost: 0.3 });
figure('interictal info on 24 h, with its 1,440 annotations', infoSeconds(day), 's', { atMost: 0.3 });
const exported = interictal('export', day, '--to', '10800', '--out', benchFile('formats-export.edf'));
rmSync(benchFile('formats-export.edf'));
figure('interictal export of 3 h', exported.seconds, 's');
figure('its peak memory', exported.peakMb, 'MB', { atMost: 600 });

// Only the first and last records are written; the file system leaves the 5.7 GB between them as a hole.
const big = benchFile('formats-big.edf');
const descriptor = openSync(big, 'w');
const last = oneRecord(86_400, 1024, stamp(86_399)).subarray(HEADER_BYTES);
writeSync(descriptor, oneRecord(86_400, 1024, stamp(0)));
writeSync(descriptor, last, 0, last.length, HEADER_BYTES + 86_399 * last.length);
closeSync(descriptor);
const { values } = interictal('samples', big, '--channel', '31', '--from', '86399').json();
rmSync(big);
figure(
  'right samples in the last second of a 5.7 GB file',
  values.filter((value, i) => value === sawtooth(i)).length,
  'of 1024',
  { atLeast: 1024 },
);
