/** Waking background EEG: 1/f activity from dipoles all over the cortex, posterior alpha and frontal beta. */
import { butterworth, type Sections } from '../dsp/filter-design.ts';
import { filtfilt } from '../dsp/filtfilt.ts';
import { mix, type Mixture } from '../dsp/mix.ts';
import type { Position } from '../eeg/electrodes.ts';
import type { Span } from '../eeg/events.ts';
import type { Channel, Recording } from '../eeg/recording.ts';
import { standardDeviation } from '../stats/descriptive.ts';
import { Random } from '../stats/random.ts';
import { channelField, type Dipole, dipoleField, dipolePotential, dipoleUnder } from '../eeg/head-model.ts';
import { taper } from './waveforms.ts';

export interface BackgroundOptions {
  seconds: number;
  seed: number;
  /** Root mean square of the 1/f activity at a typical electrode. */
  aperiodicUv?: number;
  alphaHz?: number;
  /** Root mean square at the electrodes where it is largest; 0 for none. */
  alphaUv?: number;
  betaUv?: number;
  /** Posterior alpha is blocked during these spans. */
  eyesOpen?: readonly Span[];
}

/** One stream of noise of unit size, and how much of it each channel sees. */
interface NoiseSource {
  pool: Float32Array;
  fieldUv: readonly number[];
  /** Its size at each sample, where that is not always 1. */
  gainAt?(sample: number): number;
}

/**
 * Filtering fresh noise for every generator would take minutes for a day of EEG. Each kind of noise is made
 * once, and in each tile of time every generator plays its own random excerpt; tiles fade into each other.
 */
const POOL_SAMPLES = 2 ** 18;
const TILE_SAMPLES = 4096;
const FADE_SAMPLES = 256;
const CORTICAL_DIPOLES = 32;
const AMPLIFIER_NOISE_UV = 0.9;
/** Activity that only one electrode sees, against the shared activity. */
const LOCAL_SHARE = 0.22;
/** Opening the eyes leaves this share of posterior alpha, within this time. */
const BLOCKED_ALPHA = { share: 0.2, seconds: 0.4 };
/** Pools and dipoles take the streams below this; tile k takes this + k. */
const FIRST_TILE_STREAM = 1000;

/** The channels must share one rate, of 100 to 1,000 Hz. Those with no electrode get only amplifier noise. */
export function background(channels: readonly Channel[], options: BackgroundOptions): Recording {
  const { seconds, seed } = options;
  const { rateHz } = channels[0];
  const total = Math.round(seconds * rateHz);
  const generators = generatorsFor(channels, options);
  const mixtures = channels.map((_, channel): Mixture =>
    generators.flatMap(({ fieldUv }, index) =>
      fieldUv[channel] ? [[index, fieldUv[channel]] as const] : [],
    ),
  );

  const read: Recording['read'] = (wanted, start, count) => {
    const signals = wanted.map(() => new Float32Array(count).fill(NaN));
    const wantedMixtures = wanted.map((channel) => mixtures[channel]);
    const end = Math.min(total, start + count);
    for (let at = Math.max(0, start); at < end;) {
      const tile = Math.floor(at / TILE_SAMPLES);
      const from = at - tile * TILE_SAMPLES;
      const length = Math.min(TILE_SAMPLES - from, end - at);
      const parts = mix(excerpts(generators, seed, tile, from, length), wantedMixtures);
      if (from < FADE_SAMPLES) {
        const overlap = Math.min(length, FADE_SAMPLES - from);
        const tails = excerpts(generators, seed, tile - 1, TILE_SAMPLES + from, overlap);
        mix(tails, wantedMixtures).forEach((tail, slot) => fadeIn(parts[slot], tail, from));
      }
      signals.forEach((signal, slot) => signal.set(parts[slot], at - start));
      at += length;
    }
    return signals;
  };
  const durationSeconds = total / rateHz;
  return { channels, durationSeconds, segments: [{ onset: 0, duration: durationSeconds }], read };
}

function excerpts(
  generators: readonly NoiseSource[],
  seed: number,
  tile: number,
  from: number,
  length: number,
): Float32Array[] {
  const random = new Random(seed, FIRST_TILE_STREAM + tile);
  return generators.map(({ pool, gainAt }) => {
    const first = random.below(POOL_SAMPLES - TILE_SAMPLES - FADE_SAMPLES) + from;
    const excerpt = pool.subarray(first, first + length);
    return gainAt ? excerpt.map((value, i) => value * gainAt(tile * TILE_SAMPLES + from + i)) : excerpt;
  });
}

const FADE = Float32Array.from({ length: FADE_SAMPLES + 1 }, (_, i) =>
  Math.sin((Math.PI * i) / (2 * FADE_SAMPLES)),
);

/** Sine and cosine weights keep the power level. */
function fadeIn(signal: Float32Array, tail: Float32Array, from: number): void {
  for (let i = 0; i < tail.length; i++) {
    signal[i] = signal[i] * FADE[from + i] + tail[i] * FADE[FADE_SAMPLES - from - i];
  }
}

function generatorsFor(
  channels: readonly Channel[],
  { seed, aperiodicUv = 9, alphaHz = 10, alphaUv = 14, betaUv = 2, eyesOpen }: BackgroundOptions,
): NoiseSource[] {
  const { rateHz } = channels[0];
  const random = new Random(seed, FIRST_TILE_STREAM - 2);
  const white = new Float32Array(POOL_SAMPLES).map(() => random.normal());
  const band = (lowHz: number, highHz: number): Float32Array =>
    shaped(white, butterworth(1, { lowHz, highHz }, rateHz));
  const [slow, alpha, beta] = [aperiodic(white, rateHz), band(alphaHz - 0.7, alphaHz + 0.7), band(15, 26)];
  const under = (pool: Float32Array, electrode: string, radius: number, sizeUv: number): NoiseSource => ({
    pool,
    fieldUv: dipoleField(channels, dipoleUnder(electrode, radius), sizeUv),
  });
  const only = (pool: Float32Array, channel: number, sizeUv: number): NoiseSource => ({
    pool,
    fieldUv: channels.map((_, index) => (index === channel ? sizeUv : 0)),
  });
  const gainAt = eyesOpen && ((sample: number) => alphaGain(eyesOpen, sample / rateHz));
  const posterior = [
    under(alpha, 'Oz', 0.5, 0.7 * alphaUv),
    ...['O1', 'O2'].map((electrode) => under(alpha, electrode, 0.68, 0.65 * alphaUv)),
    ...['PPO5', 'PPO6'].map((electrode) => under(alpha, electrode, 0.6, 0.4 * alphaUv)),
  ];
  return [
    ...corticalFields(channels, aperiodicUv, random).map((fieldUv) => ({ pool: slow, fieldUv })),
    ...posterior.map((generator) => ({ ...generator, gainAt })),
    ...['C3', 'C4'].map((electrode) => under(alpha, electrode, 0.7, 0.2 * alphaUv)),
    ...['F3', 'F4', 'FCz'].map((electrode) => under(beta, electrode, 0.7, betaUv)),
    ...channels.flatMap(({ electrode }, index) => [
      only(white, index, AMPLIFIER_NOISE_UV),
      only(slow, index, electrode ? LOCAL_SHARE * aperiodicUv : 0),
    ]),
  ];
}

function alphaGain(eyesOpen: readonly Span[], seconds: number): number {
  const span = eyesOpen.find(({ onset, duration }) => seconds > onset && seconds < onset + duration);
  return span
    ? 1 - (1 - BLOCKED_ALPHA.share) * taper(seconds - span.onset, span.duration, BLOCKED_ALPHA.seconds)
    : 1;
}

function shaped(noise: Float32Array, sections: Sections): Float32Array {
  const signal = noise.slice();
  filtfilt(sections, [signal]);
  const size = standardDeviation(signal);
  return signal.map((value) => value / size);
}

/** Relaxations whose corners are a factor of 3 apart add up to a power law, here about 1/f^1.4. */
function aperiodic(white: Float32Array, rateHz: number): Float32Array {
  const total = new Float32Array(white.length);
  for (let cornerHz = 0.7; cornerHz < 25; cornerHz *= 3) {
    const keep = Math.exp((-2 * Math.PI * cornerHz) / rateHz);
    const gain = (1 - keep) * cornerHz ** -0.7;
    for (let i = 0, level = 0; i < white.length; i++) total[i] += level = keep * level + gain * white[i];
  }
  return shaped(total, [
    ...butterworth(1, { lowHz: 0.3 }, rateHz),
    ...butterworth(1, { highHz: Math.min(50, 0.4 * rateHz) }, rateHz),
  ]);
}

/** Dipoles spread evenly over the upper two thirds of the brain along a golden-angle spiral. */
function corticalFields(channels: readonly Channel[], sizeUv: number, random: Random): number[][] {
  const dipoles = Array.from({ length: CORTICAL_DIPOLES }, (_, index): Dipole => {
    const z = 1 - (1.35 * (index + 0.5)) / CORTICAL_DIPOLES;
    const angle = index * Math.PI * (3 - Math.sqrt(5));
    const [x, y] = [Math.cos(angle), Math.sin(angle)].map((value) => value * Math.sqrt(1 - z * z));
    const radius = random.between(0.6, 0.72);
    const lean = (): number => 0.35 * random.normal();
    return { position: [x * radius, y * radius, z * radius], moment: [x + lean(), y + lean(), z + lean()] };
  });
  const vertex: Position = [0, 0, 1];
  const scale = sizeUv / Math.hypot(...dipoles.map((dipole) => dipolePotential(dipole, vertex)));
  return dipoles.map((dipole) => channelField(channels, (place) => scale * dipolePotential(dipole, place)));
}
