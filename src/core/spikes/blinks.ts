/** Tells a blink, or a part of one, from a frontal discharge. */
import { sum } from '../stats/descriptive.ts';
import type { Signals } from './eeg.ts';
import { climb, halfWidthOf, shapeOf, type WaveShape } from './transient.ts';

const NARROWEST_BLINK_SECONDS = 0.045;
/** A blink peaks within this time of its foot. */
const RISE_SECONDS = 0.12;
/** A foot stays near the baseline, at under this share of the blink's height. A spike leaves it. */
const MOST_FOOT_SHARE = 0.35;
/** A wave this near to a blink's peak, and under this share of it, is taken for the same event. */
const TOP_SECONDS = 0.03;
const MOST_ECHO_SHARE = 0.8;

/** The channels over the left eye and over the right. */
export type Eyes = number[][];

interface Scene {
  eyes: Eyes;
  signals: Signals;
  /** The pointedness of each signal. */
  points: Signals;
  rateHz: number;
}

/** It is most pointed at sample `tip`, and peaks at `at`. */
interface Wave {
  row: number;
  tip: number;
  at: number;
  sign: number;
  shape: WaveShape;
}

/** The high-pass filter makes a blink swing back, where a discharge has its slow wave. */
function isBlinkShaped(shape: WaveShape): boolean {
  return halfWidthOf(shape) > NARROWEST_BLINK_SECONDS && shape.slowWave < 0;
}

/** Of one sign over both eyes, and larger there than anywhere else. */
function hasBlinkField(eyes: Eyes, signals: Signals, at: number): boolean {
  const values = signals.map((signal) => signal[at]);
  const overEyes = eyes.flat();
  const sign = Math.sign(sum(overEyes.map((row) => values[row])));
  const [left, right] = eyes.map((rows) => Math.max(0, ...rows.map((row) => sign * values[row])));
  const elsewhere = values.filter((_, row) => !overEyes.includes(row)).map(Math.abs);
  const largest = Math.max(left, right);
  return Math.min(left, right) > 0.4 * largest && Math.max(...elsewhere) < 0.9 * largest;
}

function peaksAsBlink({ eyes, signals, rateHz }: Scene, row: number, top: number): boolean {
  const signal = signals[row];
  return (
    hasBlinkField(eyes, signals, top) && isBlinkShaped(shapeOf(signal, top, Math.sign(signal[top]), rateHz))
  );
}

/** A brisk blink starts with a corner, which looks like a spike that has the blink's back-swing for a slow wave. */
function isFootOfBlink(scene: Scene, { row, at, sign }: Wave): boolean {
  const signal = scene.signals[row];
  const reach = Math.round((RISE_SECONDS * scene.rateHz) / 2);
  const top = climb(signal, at + reach, -sign, reach);
  return sign * signal[at] < MOST_FOOT_SHARE * -sign * signal[top] && peaksAsBlink(scene, row, top);
}

/** A blink with a flat top can be more pointed on a channel where it is smaller. */
function isEchoOfBlink(scene: Scene, { row, at }: Wave): boolean {
  const { eyes, signals, rateHz } = scene;
  return eyes.flat().some((eye) => {
    const top = climb(signals[eye], at, Math.sign(signals[eye][at]), Math.round(TOP_SECONDS * rateHz));
    const isSmaller = Math.abs(signals[row][at]) < MOST_ECHO_SHARE * Math.abs(signals[eye][top]);
    return isSmaller && peaksAsBlink(scene, eye, top);
  });
}

export function isPartOfBlink(scene: Scene, wave: Wave): boolean {
  return (
    (isBlinkShaped(wave.shape) && hasBlinkField(scene.eyes, scene.points, wave.tip)) ||
    isFootOfBlink(scene, wave) ||
    isEchoOfBlink(scene, wave)
  );
}
