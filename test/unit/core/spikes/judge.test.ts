import { expect, test } from 'vitest';
import { artefactMapOf } from '../../../../src/core/eeg/artefact-map.ts';
import { FITTED_MODEL } from '../../../../src/core/spikes/candidates/fitted.ts';
import { judged } from '../../../../src/core/spikes/candidates/judge.ts';
import { kinshipOf } from '../../../../src/core/spikes/candidates/kinship.ts';
import { CANDIDATE_THRESHOLD } from '../../../../src/core/spikes/candidates/model.ts';

const NAMES = ['Fp1', 'T7', 'T8'];
const appearance = { field: Float32Array.of(1, 0, 0), waveform: new Float32Array(36).fill(1, 12, 13) };
const wave = (onset: number, rest = {}) =>
  ({ onset, channel: 0, logOdds: [1, 9, -9], appearance, weakestPoint: 'field', ...rest }) as never;

function scores({ blinks = 0, names = NAMES, isBlunt = false, patterns = [] as never[] } = {}) {
  const onsets = Array.from({ length: 16 }, (_, index) => 1 + 2 * index);
  const caught = onsets.slice(0, blinks).map((onset) => ({ onset: onset - 0.2, duration: 0.4 }));
  const artefacts = artefactMapOf(names, (kind) => (kind === 'eye' ? caught : []));
  const waves = onsets.map((onset) => wave(onset, { isBlunt }));
  return judged(waves, { artefacts, patterns }, names, FITTED_MODEL).kept.map(({ score }) => score);
}

test('a family is blinks once the map has caught a quarter of it, and not for two of sixteen', () => {
  const proposed = (blinks: number) => scores({ blinks }).filter((score) => score >= CANDIDATE_THRESHOLD);
  expect(proposed(2).length).toBeGreaterThanOrEqual(14);
  expect(proposed(4)).toEqual([]);
});

test('more is asked of pairs and of a blunt crowd, unless a run vouches', () => {
  const doubtful = { names: ['Fp1-F7', 'F7-T7', 'T7-P7'], isBlunt: true };
  const patterns = [{ onset: 0, duration: 40, label: 'GPD' }] as never[];
  expect(scores()[8] - scores(doubtful)[8]).toBeCloseTo(2.5);
  expect(scores({ ...doubtful, patterns })).toEqual(scores({ patterns }));
});

test('a lateralised run makes kin of its own side alone', () => {
  const waves = [wave(1, { channel: 1 }), wave(2), wave(3, { channel: 2 }), wave(20, { channel: 1 })];
  const areKin = kinshipOf(waves, [{ onset: 0, duration: 10, label: 'LPD', side: 'left' }], NAMES);
  expect(waves.map((other) => areKin(waves[0], other))).toEqual([true, true, false, false]);
});
