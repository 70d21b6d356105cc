/**
 * Blinks and eye movements. The eyes lie in front of the skull, so their field falls off more steeply than any
 * from the brain: at F3 and F4 a blink keeps 0.25 to 0.5 of its size at the frontal poles, where frontal
 * discharges and rhythmic delta keep 0.5 to 0.9 (measured on the public recordings in docs/methods/artefacts.md).
 */
import { mix } from '../dsp/mix.ts';
import type { SampleRange } from '../dsp/runs.ts';
import { electrodePosition, radiansBetween } from '../eeg/electrodes.ts';
import { MAD_TO_SD, median, standardDeviation } from '../stats/descriptive.ts';
import { FRAME_RATE_HZ, type Frames, type Stretch, type Track, usualOf } from './frames.ts';
import type { Sites } from './sites.ts';

/** Left-hand electrodes, best first. */
const BEHIND = ['F3', 'F1', 'F5', 'FC3', 'FC5', 'C3'];
const BACK = ['P3', 'P7', 'O1', 'C3', 'T7'];
const FRONT = ['Fp1', 'AF7', 'AF3'];
/** An eye's field falls to 1 ÷ e within this distance from the frontal pole. */
const FALL_RADIANS = 0.6;
/**
 * The most that may be left behind the front, in multiples of what that fall leaves. A wave that is negative at
 * the front, or one of a run, is more likely the brain's, and must fall off more plainly.
 */
const MOST_LEFT = { blink: 1.6, doubtful: 1.25 };
const LEAST = { blinkUv: 45, glanceUv: 50, robustSd: 2.5, markedUv: 25, markedWeight: 0.25 };
/** The smaller side's share of the larger. */
const LEAST_SYMMETRY = 0.5;
/** A blink at half its height. Spikes and sharp waves are narrower. */
const FEWEST_FRAMES = 2;
const MOST_HALF_FRAMES = FRAME_RATE_HZ / 2;
/** Of a wave's power. More than this above 7 Hz is a spike on it. */
const MOST_QUICK_SHARE = 0.35;
/** The time on each side of a wave, and the standard deviation there, as a share of its size, that makes a run. */
const FLANK = { frames: 2 * FRAME_RATE_HZ, leastShare: 0.27 };
/**
 * A glance: over three frames F7 and F8 part, each by a least share, and the temporal electrodes by less; two frames
 * on, most of the step still holds. Before or after it the median channel is quiet, as in a seizure it is not.
 */
const GLANCE = {
  frames: 3,
  leastShare: 0.25,
  mostTemporal: 0.55,
  leastHeld: 0.6,
  tailFrames: 4,
  mostAround: 0.17,
};

interface EyeEvent extends SampleRange {
  sizeUv: number;
  /** The left one of the two electrodes at which it has that size. */
  at: string;
}

export function findEyes(frames: Frames, sites: Sites): Stretch[] {
  const events = [...blinks(frames, sites), ...glances(frames, sites)];
  return [...Map.groupBy(events, ({ at }) => at)].flatMap(([at, same]) => {
    const weights = sites.electrodes.map(([first, second]) =>
      first ? Math.abs(weightAt(first, at) - (second ? weightAt(second, at) : 0)) : 0,
    );
    return same.flatMap(({ start, end, sizeUv }) =>
      weights.flatMap((weight, channel) =>
        weight >= LEAST.markedWeight && weight * sizeUv >= LEAST.markedUv ? [{ start, end, channel }] : [],
      ),
    );
  });
}

function mirrored(electrode: string): string {
  return electrode.replace(/\d+/, (number) => String(Number(number) + 1));
}

/** The size of an eye's field at an electrode, as a share of that at another. */
function weightAt(electrode: string, at: string): number {
  const poles = at === 'F7' ? ['F7', 'F8'] : ['Fp1', 'Fp2'];
  const fall = (name: string): number => {
    const distances = poles.map((pole) => radiansBetween(electrodePosition(pole)!, electrodePosition(name)!));
    return Math.exp(-Math.min(...distances) / FALL_RADIANS);
  };
  return fall(electrode) / fall(at);
}

/** The first choice of electrodes that the montage has on both sides, each against the back of its own side. */
function tracksOf(
  frames: Frames,
  sites: Sites,
  choices: readonly (readonly string[])[],
): { names: string[]; left: Track[]; right: Track[] } | undefined {
  for (const back of BACK) {
    const pathsOf = (name: string): ReturnType<Sites['between']>[] => [
      sites.between(name, back),
      sites.between(mirrored(name), mirrored(back)),
    ];
    const names = choices.flatMap((choice) => choice.find((name) => pathsOf(name).every(Boolean)) ?? []);
    if (names.length < choices.length) continue;
    const [left, right] = [0, 1].map((side) =>
      mix(
        frames.slow,
        names.map((name) => pathsOf(name)[side]!),
      ),
    );
    return { names, left, right };
  }
  return undefined;
}

function meanOfSides(left: Track, right: Track): Track {
  return left.map((uv, frame) => (uv + right[frame]) / 2);
}

function blinks(frames: Frames, sites: Sites): EyeEvent[] {
  const tracks = tracksOf(frames, sites, [FRONT, BEHIND]);
  if (!tracks) return [];
  const { names, left, right } = tracks;
  const [front, behind] = [0, 1].map((row) => meanOfSides(left[row], right[row]));
  const spread = MAD_TO_SD * usualOf(frames.count, (frame) => Math.abs(front[frame]));
  const expected = weightAt(names[1], names[0]);
  // Frequent blinks make the spread themselves, so it can raise the least size only so far.
  const leastUv = Math.max(
    LEAST.blinkUv,
    Math.min(LEAST.robustSd * spread, 2 * LEAST.robustSd * Math.sqrt(frames.usualPower)),
  );
  const overEyes = [...sites.electrodes.keys()].filter((row) => sites.electrodes[row].includes(names[0]));

  const isBlink = (wave: Wave): boolean => {
    const sides = [slope(left[0], front, wave), slope(right[0], front, wave)];
    return (
      slope(behind, front, wave) < expected * (wave.uv > 0 ? MOST_LEFT.blink : MOST_LEFT.doubtful) &&
      Math.min(...sides) > LEAST_SYMMETRY * Math.max(...sides) &&
      overEyes.every((row) => quickPower(frames, row, wave) < MOST_QUICK_SHARE * wave.uv ** 2) &&
      !isInBrainRun(front, behind, wave, Math.abs(wave.uv), expected * MOST_LEFT.doubtful)
    );
  };
  return wavesOf(front, leastUv)
    .filter(isBlink)
    .map(({ start, end, uv }) => ({ start, end, sizeUv: Math.abs(uv), at: names[0] }));
}

/**
 * One wave of periodic discharges, rhythmic delta or a seizure may fall off steeply by chance. It is not singled out
 * when like waves come before or after it, and those reach farther than the eyes do.
 */
function isInBrainRun(near: Track, far: Track, run: SampleRange, sizeUv: number, mostLeft: number): boolean {
  return flanksOf(run).some(
    (flank) => spreadOver(near, flank) > FLANK.leastShare * sizeUv && slope(far, near, flank) > mostLeft,
  );
}

function flanksOf({ start, end }: SampleRange): SampleRange[] {
  return [
    { start: start - FLANK.frames, end: start },
    { start: end, end: end + FLANK.frames },
  ];
}

function spreadOver(track: Track, { start, end }: SampleRange): number {
  return standardDeviation(track.subarray(Math.max(0, start), Math.max(0, end)));
}

interface Wave extends SampleRange {
  uv: number;
}

/** Peaks of either sign that last long enough at half their height, from foot to foot. */
function wavesOf(track: Track, leastUv: number): Wave[] {
  const waves: Wave[] = [];
  for (let peak = 1; peak < track.length - 1; peak++) {
    const uv = track[peak];
    if (Math.abs(uv) < leastUv || track[peak - 1] / uv > 1 || track[peak + 1] / uv >= 1) continue;
    const reach = (step: number, share: number): number => {
      let away = 0;
      while (away < MOST_HALF_FRAMES && track[peak + step * (away + 1)] / uv > share) away++;
      return away;
    };
    const [start, end] = [peak - reach(-1, 0.1) - 1, peak + reach(1, 0.1) + 2];
    const isHighest = track.subarray(Math.max(0, start), end).every((other) => other / uv <= 1);
    if (isHighest && reach(-1, 0.5) + reach(1, 0.5) + 1 >= FEWEST_FRAMES) waves.push({ start, end, uv });
  }
  return waves;
}

/** How much of `of` a track follows during a wave and at its feet. */
function slope(track: Track, of: Track, wave: SampleRange): number {
  const [start, end] = [Math.max(0, wave.start - 1), Math.min(of.length, wave.end + 1)];
  let [sumA, sumB, aa, ab] = [0, 0, 0, 0];
  for (let frame = start; frame < end; frame++) {
    sumA += of[frame];
    sumB += track[frame];
    aa += of[frame] * of[frame];
    ab += of[frame] * track[frame];
  }
  return (ab - (sumA * sumB) / (end - start)) / (aa - (sumA * sumA) / (end - start));
}

/** The largest power between 7 Hz and the muscle band, in and just before a wave. */
function quickPower({ quick, fast }: Frames, channel: number, { start, end }: SampleRange): number {
  let most = 0;
  for (let frame = Math.max(0, start - 1); frame < Math.min(end, quick[channel].length); frame++) {
    most = Math.max(most, quick[channel][frame] - 2 * fast[channel][frame]);
  }
  return most;
}

/** Sideways movements: a step of opposite signs at F7 and F8, which stays. A temporal discharge moves one side. */
function glances(frames: Frames, sites: Sites): EyeEvent[] {
  const tracks = tracksOf(frames, sites, [['F7'], ['T7']]);
  if (!tracks) return [];
  const { left, right } = tracks;
  const [across, temporal] = [0, 1].map((row) => left[row].map((uv, frame) => uv - right[row][frame]));
  const stepOf = (track: Track, frame: number, length = GLANCE.frames): number =>
    track[frame + length] - track[frame];
  const usualStep = usualOf(frames.count - GLANCE.frames, (frame) => Math.abs(stepOf(across, frame)));
  const leastUv = Math.max(LEAST.glanceUv, 1.5 * LEAST.robustSd * MAD_TO_SD * usualStep);
  const events: EyeEvent[] = [];
  for (let start = 0; start + GLANCE.frames + 2 < frames.count; start++) {
    const step = stepOf(across, start);
    if (Math.abs(step) < leastUv) continue;
    const share = stepOf(left[0], start) / step;
    const run = { start, end: start + GLANCE.frames + GLANCE.tailFrames };
    const isGlance =
      Math.min(share, 1 - share) > GLANCE.leastShare &&
      Math.abs(stepOf(temporal, start) / step) < GLANCE.mostTemporal &&
      stepOf(across, start, GLANCE.frames + 2) / step > GLANCE.leastHeld &&
      !isInBrainRun(across, temporal, run, Math.abs(step), GLANCE.mostTemporal) &&
      flanksOf(run).some(
        (flank) =>
          median(frames.slow.map((track) => spreadOver(track, flank))) < GLANCE.mostAround * Math.abs(step),
      );
    if (isGlance) events.push({ ...run, sizeUv: Math.abs(step) / 2, at: 'F7' });
  }
  return events;
}
