/** Time courses of discharges, of size about 1 and with the polarity they have on the scalp. */

/** `at` is asked only for times in [from, to], in seconds from the event's onset. */
export interface Waveform {
  from: number;
  to: number;
  at(seconds: number): number;
}

type Knot = readonly [seconds: number, value: number];

/** Half a cosine from each knot to the next, so that the knots are exactly the peaks and troughs. */
export function throughKnots(knots: readonly Knot[]): Waveform {
  return {
    from: knots[0][0],
    to: knots[knots.length - 1][0],
    at(seconds) {
      let next = 1;
      while (next < knots.length - 1 && knots[next][0] < seconds) next++;
      const before = knots[next - 1];
      const after = knots[next];
      const share = (seconds - before[0]) / (after[0] - before[0]);
      return before[1] + ((after[1] - before[1]) * (1 - Math.cos(Math.PI * share))) / 2;
    },
  };
}

export interface SpikeWaveShape {
  /** From trough to trough: under 0.07 is a spike, and up to 0.2 a sharp wave. */
  widthSeconds?: number;
  /** The size of the after-going slow wave against the peak's; 0 for none. */
  slowWave?: number;
  slowWaveSeconds?: number;
}

/** A peak of −1 at time 0 that rises faster than it falls, overshoots, and is followed by a slow wave. */
export function spikeWave({
  widthSeconds = 0.065,
  slowWave = 0.45,
  slowWaveSeconds = 0.3,
}: SpikeWaveShape = {}): Waveform {
  const trough = 0.6 * widthSeconds;
  return throughKnots([
    [-0.9 * widthSeconds, 0],
    [-0.4 * widthSeconds, 0.12],
    [0, -1],
    [trough, 0.32],
    [trough + 0.4 * slowWaveSeconds, -slowWave],
    [trough + slowWaveSeconds, 0.15 * slowWave],
    [trough + 1.5 * slowWaveSeconds, 0],
  ]);
}

/** Rises from 0 at time 0 to 1 and falls again by `seconds`, each over `rampSeconds`. */
export function taper(time: number, seconds: number, rampSeconds: number): number {
  const edge = Math.min(time, seconds - time) / rampSeconds;
  return edge >= 1 ? 1 : Math.sin((Math.PI / 2) * Math.max(0, edge)) ** 2;
}

interface Rhythm {
  hz: number;
  seconds: number;
  /** The frequency at the end, when it drifts. */
  endHz?: number;
  phaseRadians?: number;
  /** The default, half the length, waxes and wanes like a spindle; paroxysms start within 0.05 s. */
  rampSeconds?: number;
}

/** A run of rhythmic activity that starts at time 0. */
export function rhythmicBurst({
  hz,
  seconds,
  endHz = hz,
  phaseRadians = 0,
  rampSeconds = seconds / 2,
}: Rhythm): Waveform {
  return {
    from: 0,
    to: seconds,
    at: (time) =>
      taper(time, seconds, rampSeconds) *
      Math.sin(2 * Math.PI * time * (hz + ((endHz - hz) * time) / (2 * seconds)) + phaseRadians),
  };
}
