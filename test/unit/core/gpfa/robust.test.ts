import { expect, test } from 'vitest';
import { inlineContext } from '../../../../src/core/analysis.ts';
import { picked } from '../../../../src/core/eeg/derived.ts';
import { totalSeconds } from '../../../../src/core/eeg/events.ts';
import { memoryRecording } from '../../../../src/core/eeg/memory-recording.ts';
import { allChannels } from '../../../../src/core/eeg/recording.ts';
import { burdenOverTime } from '../../../../src/core/gpfa/burden.ts';
import { weighCandidates } from '../../../../src/core/gpfa/robust-detector.ts';
import { scoresBetween } from '../../../../src/core/gpfa/score-trace.ts';
import { lennoxGastautEeg } from '../../../../src/core/simulate/lennox-gastaut.ts';
import { planted } from '../../../../src/core/simulate/plant.ts';
import { routineEeg } from '../../../../src/core/simulate/routine.ts';
import { rhythmicBurst } from '../../../../src/core/simulate/waveforms.ts';
import { openRecording } from '../../../../src/main/frame/files/open-recording.ts';
import { findGpfa } from '../../../support/bursts.ts';
import { dataPath, hasData } from '../../../support/data.ts';
import { scoreOnsets } from '../../../support/gpfa-trials.ts';
import { largestDifference } from '../../../support/numbers.ts';

const sleep = lennoxGastautEeg({ seconds: 240, seed: 2 });
const truth = sleep.events.filter(({ label }) => label === 'GPFA');
const { channels } = sleep.recording;
const samples = () => sleep.recording.read(allChannels(sleep.recording), 0, 240 * 200);

test('GPFA is told from spindles and slow spike-and-wave, and its burden is right to 10%', async () => {
  const { events, burden } = await findGpfa(sleep.recording);
  expect(scoreOnsets(events, truth)).toMatchObject({ hits: truth.length, falseAlarms: 0 });
  expect(burden.perHour).toBeCloseTo(15 * truth.length);
  expect(Math.abs(burden.secondsPerHour / (15 * totalSeconds(truth)) - 1)).toBeLessThan(0.1);
});

test('among alpha, blinks, muscle, pops and spikes one paroxysm is found and measured', async () => {
  const { recording } = routineEeg({ seconds: 120, seed: 1, musclePerMinute: 3, popsPerMinute: 2 });
  const waveform = rhythmicBurst({ hz: 17.3, seconds: 1.5, rampSeconds: 0.03 });
  const fieldUv = recording.channels.map(({ electrode }) =>
    electrode === 'F3' ? 100 : electrode?.startsWith('F') ? 75 : 45,
  );
  const { events, trace } = await findGpfa(planted(recording, [{ onset: 61, waveform, fieldUv }]));
  expect(events).toMatchObject([{ electrode: 'F3' }]);
  const [{ onset, duration, frequencyHz, amplitudeUv }] = events;
  expect(largestDifference([onset, duration], [61, 1.5])).toBeLessThan(0.11);
  expect(Math.abs(frequencyHz! - 17.3)).toBeLessThan(0.3);
  expect(Math.abs(amplitudeUv! - 200)).toBeLessThan(25);
  expect(scoresBetween(trace, 61.5, 62, 1)[0][1]).toBeCloseTo(events[0].score, 2);
});

test('a paroxysm that is under way when the recording starts is found', async () => {
  const [{ onset }] = truth.filter(({ duration }) => duration > 1);
  const signals = samples().map((signal) => signal.slice(Math.round((onset + 0.2) * 200)).slice(0, 40 * 200));
  expect((await findGpfa(memoryRecording(channels, signals))).events[0].onset).toBeLessThan(0.1);
});

test('candidates and their scores do not depend on block size', async () => {
  const [whole, cut] = await Promise.all(
    [20, 1].map(async (tiles) =>
      (await Array.fromAsync(weighCandidates(sleep.recording, inlineContext(), tiles))).flat(),
    ),
  );
  expect(cut.map(({ onset }) => onset)).toEqual(whole.map(({ onset }) => onset));
  expect(
    largestDifference(
      cut.map(({ score }) => score),
      whole.map(({ score }) => score),
    ),
  ).toBeLessThan(1e-3);
});

test('gaps and marked artefacts count neither as events nor as analysed time', async () => {
  const segments = [
    { onset: 0, duration: 100 },
    { onset: 160, duration: 80 },
  ];
  const artefact = { onset: truth[0].onset - 1, duration: 5, label: 'artefact' };
  const { events, searched } = await findGpfa(
    memoryRecording(channels, samples(), segments),
    {},
    { events: [artefact] },
  );
  const left = truth.slice(1).filter(({ onset }) => onset < 100 || onset > 160);
  expect(scoreOnsets(events, left)).toMatchObject({ hits: left.length, falseAlarms: 0 });
  expect(totalSeconds(searched)).toBeCloseTo(175);
});

test('an electrode that drops out, a missing sample and a wrong unit change nothing', async () => {
  const signals = samples().map((signal) => signal.map((uv) => uv * 1000));
  signals[3].fill(0, 2000);
  signals[5][20_000] = NaN;
  const { events } = await findGpfa(memoryRecording(channels, signals));
  expect(scoreOnsets(events, truth)).toMatchObject({ hits: truth.length, falseAlarms: 0 });
});

test('few channels are stated, and too few refused', async () => {
  expect((await findGpfa(picked(sleep.recording, [3, 5, 8, 10]))).warnings.join()).toContain(
    'only 4 EEG channels',
  );
  await expect(findGpfa(picked(sleep.recording, [4]))).rejects.toThrow(
    'at least 4 EEG channels, and this recording has 1',
  );
});

test('burden by the hour is of the time analysed in each hour', () => {
  const searched = [
    { onset: 0, duration: 5400 },
    { onset: 10_800, duration: 3600 },
  ];
  const events = [10, 4000, 4100].map((onset) => ({ onset, duration: 2 }));
  expect(
    burdenOverTime(events, searched).map(({ onset, perHour, secondsPerHour }) => [
      onset,
      perHour,
      secondsPerHour,
    ]),
  ).toEqual([
    [0, 1, 2],
    [3600, 4, 8],
    [10_800, 0, 0],
  ]);
});

test.skipIf(!hasData)('real sleep full of spindles gives at most 0.3 detections a minute', async () => {
  const { burden } = await findGpfa(openRecording({ path: dataPath('formats/ifcn6/sampleInput.edf') }));
  expect(burden.perHour / 60).toBeLessThanOrEqual(0.3);
});
