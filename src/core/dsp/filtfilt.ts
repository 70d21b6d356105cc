import { loadRows } from '../kernels/kernel.ts';
import { signalsKernel } from '../kernels/signals.ts';
import { newSamples } from '../release.ts';
import { LANES } from './fft.ts';
import type { Section, Sections } from './filter-design.ts';

/** A filter as the kernel wants it. */
interface Stages {
  bytes: Uint8Array;
  exact: number;
  quick: number;
}

/** Samples of each signal that are interleaved at a time; they stay in the processor's cache. */
const CHUNK = 2048;
/** A section whose inner values outgrow its input by more than this is worked in double precision. */
const MOST_QUICK_GAIN = 24;
const PASS_ALL: Section = [1, 0, 0, 0, 0];

const stagesOfFilters = new WeakMap<Sections, Stages>();

/**
 * Filters signals of equal length forward and backward, like SciPy's `sosfiltfilt`: the ends are extended by odd
 * reflection and each pass starts in its steady state. The results take the signals' place, unless they have `targets`.
 * Four signals cost the same as one.
 */
export function filtfilt(sections: Sections, signals: readonly Float32Array[], targets = signals): void {
  const length = signals[0]?.length ?? 0;
  if (length === 0) return;
  const { bytes, exact, quick } = stagesOfFilters.get(sections) ?? stagesOf(sections);
  const pad = Math.min(paddingOf(sections), length - 1);
  const kernel = signalsKernel();
  const { stages, states, rows, padded } = kernel.scratch({
    stages: [Uint8Array, bytes.length],
    states: [Uint8Array, bytes.length],
    rows: [Float32Array, LANES * CHUNK],
    padded: [Float32Array, LANES * (length + 2 * pad)],
  });
  stages.set(bytes);
  const frameAt = (sample: number): number => padded.byteOffset + 4 * LANES * (pad + sample);

  for (let first = 0; first < signals.length; first += LANES) {
    const group = signals.slice(first, first + LANES);
    rows.fill(0, group.length * CHUNK);
    for (let at = 0; at < length; at += CHUNK) {
      const count = Math.min(CHUNK, length - at);
      loadRows(rows, CHUNK, group, at, count);
      kernel.call.transpose(rows.byteOffset, 4 * CHUNK, frameAt(at), count, true);
    }
    kernel.call.filterFrames(stages.byteOffset, exact, quick, states.byteOffset, frameAt(0), length, pad);
    for (let at = 0; at < length; at += CHUNK) {
      const count = Math.min(CHUNK, length - at);
      kernel.call.transpose(rows.byteOffset, 4 * CHUNK, frameAt(at), count, false);
      for (let lane = 0; lane < group.length; lane++)
        targets[first + lane].set(rows.subarray(lane * CHUNK, lane * CHUNK + count), at);
    }
  }
}

/** As `filtfilt`, leaving the signals as they are. */
export function filteredCopies(sections: Sections, signals: readonly Float32Array[]): Float32Array[] {
  const copies = signals.map(({ length }) => newSamples(length));
  filtfilt(sections, signals, copies);
  return copies;
}

/** Three times the filter's length, as SciPy. */
function paddingOf(sections: Sections): number {
  const firstOrder = sections.filter(([, , b2, , a2]) => b2 === 0 && a2 === 0).length;
  return 3 * (2 * sections.length + 1 - firstOrder);
}

/** Judged at 0 Hz, at half the sampling rate, and at its poles' own frequency. */
function isQuick([, , , a1, a2]: Section): boolean {
  const atPoles = a1 * a1 < 4 * a2 ? (1 - a2) * Math.sqrt(1 - (a1 * a1) / (4 * a2)) : 1;
  return MOST_QUICK_GAIN * Math.min(1 + a1 + a2, 1 - a1 + a2, atPoles) >= 1;
}

/** Nine vectors for each two sections. */
function weightsOf(sections: Sections, lanes: number): number[] {
  const pairs = sections.flatMap((section, at) => (at % 2 ? [] : [[section, sections[at + 1] ?? PASS_ALL]]));
  return pairs
    .flatMap((pair) => [
      ...pair.flatMap(([b0, b1, b2, a1, a2]) => [b1 / b0, b2 / b0, -a1, -a2]),
      pair[0][0] * pair[1][0],
    ])
    .flatMap((weight) => Array<number>(lanes).fill(weight));
}

function stagesOf(sections: Sections): Stages {
  const { exact = [], quick = [] } = Object.groupBy(sections, (one) => (isQuick(one) ? 'quick' : 'exact'));
  const [doubles, singles] = [new Float64Array(weightsOf(exact, 2)), new Float32Array(weightsOf(quick, 4))];
  const bytes = new Uint8Array(doubles.byteLength + singles.byteLength);
  bytes.set(new Uint8Array(doubles.buffer));
  bytes.set(new Uint8Array(singles.buffer), doubles.byteLength);
  const stages = { bytes, exact: exact.length, quick: quick.length };
  stagesOfFilters.set(sections, stages);
  return stages;
}
