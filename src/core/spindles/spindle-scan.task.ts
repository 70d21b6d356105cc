import { defineScan } from '../analysis.ts';
import {
  framePower,
  inBand,
  meanOver,
  movingMean,
  peakToPeak,
  rhythmHz,
  samplesOf,
} from '../dsp/band-power.ts';
import { type SampleRange, runsAbove } from '../dsp/runs.ts';
import type { Block } from '../eeg/blocks.ts';
import { electrodePosition } from '../eeg/electrodes.ts';
import { type EegEvent, LABELS } from '../eeg/events.ts';
import { allChannels, type Channel, type Recording } from '../eeg/recording.ts';
import { median, medianAbsoluteDeviation } from '../stats/descriptive.ts';
import { atRate, checkedScalp, namesOf, standardSet } from '../eeg/working-eeg.ts';

export const SPINDLE_RATE_HZ = 100;
const FRAME_SAMPLES = 5;
const FRAME_RATE_HZ = SPINDLE_RATE_HZ / FRAME_SAMPLES;
/** Power is averaged over five frames, a quarter of a second. */
const SMOOTHING_REACH = 2;
const FILTER_ORDER = 4;
/** Relative sigma power leaves out the slow waves on which spindles ride. */
const BROAD_BAND = { lowHz: 4.5, highHz: 30 };
/** Each channel is a chance of a false detection, so from this many on a second one must agree. */
const CHANNELS_FOR_AGREEMENT = 8;
/** Behind this, on the unit sphere, lie P7, P8 and the occipital row, where a sigma rhythm is fast alpha. */
const POSTERIOR_RIM = { y: -0.5, z: 0.4 };

export interface SpindleRule {
  lowHz: number;
  highHz: number;
  peakMads: number;
  edgeMads: number;
  shortestSeconds: number;
  longestSeconds: number;
  sigmaSeconds: number;
}

/** `score` is relative sigma power times length, in seconds. `channels` starts with the strongest. */
export interface Spindle extends EegEvent {
  peakHz: number;
  /** Peak to peak in the sigma band. */
  amplitudeUv: number;
  /** The share of channels on which it was found. */
  spread: number;
}

interface Sighting extends SampleRange {
  channel: number;
  energy: number;
  score: number;
}

export function spindleChannels(recording: Recording): Recording {
  return standardSet(checkedScalp(recording, 'Finding spindles'));
}

/** Frames in which a channel is flat, or left out, would drag the thresholds down. */
function thresholdsFor(
  power: Float32Array,
  usable: Uint8Array,
  rule: SpindleRule,
): { peak: number; edge: number } {
  const floor = 1e-6 * meanOver(power, 0, power.length);
  const sample: number[] = [];
  for (let i = 0; i < power.length; i += 2 * SMOOTHING_REACH + 1) {
    if (usable[i] && power[i] > floor) sample.push(power[i]);
  }
  const [centre, deviation] = [median(sample), medianAbsoluteDeviation(sample)];
  return { peak: centre + rule.peakMads * deviation, edge: centre + rule.edgeMads * deviation };
}

function sightingsOn(
  channel: number,
  sigma: Float32Array,
  broad: Float32Array,
  usable: Uint8Array,
  rule: SpindleRule,
): Sighting[] {
  const power = movingMean(sigma, SMOOTHING_REACH);
  const { peak, edge } = thresholdsFor(power, usable, rule);
  return runsAbove(power, edge).flatMap(({ start, end }) => {
    const seconds = (end - start) / FRAME_RATE_HZ;
    if (seconds < rule.shortestSeconds || seconds > rule.longestSeconds) return [];
    const energy = meanOver(sigma, start, end) * seconds;
    const score = energy / meanOver(broad, start, end);
    const passes =
      score >= rule.sigmaSeconds &&
      power.subarray(start, end).some((value) => value > peak) &&
      !usable.subarray(start, end).includes(0);
    return passes ? [{ start, end, channel, energy, score }] : [];
  });
}

/** Each group is the strongest sighting still free, then those of other channels that overlap it. */
function acrossChannels(sightings: Sighting[]): Sighting[][] {
  const groups: Sighting[][] = [];
  for (const sighting of sightings.sort((a, b) => b.energy - a.energy)) {
    const group = groups.find(([{ start, end }]) => start < sighting.end && end > sighting.start);
    if (!group) groups.push([sighting]);
    else if (group.every(({ channel }) => channel !== sighting.channel)) group.push(sighting);
  }
  return groups.sort(([a], [b]) => a.start - b.start);
}

function isPosterior({ electrode }: Channel): boolean {
  const place = electrodePosition(electrode ?? '');
  return place !== undefined && place[1] < POSTERIOR_RIM.y && place[2] < POSTERIOR_RIM.z;
}

/** The block is also the stretch over which each channel's thresholds are set. */
const spindleScan = defineScan<{ block: Block; searched: SampleRange[]; rule: SpindleRule }, Spindle[]>({
  name: 'spindle-scan',
  run({ block, searched, rule }, recording) {
    const eeg = atRate(spindleChannels(recording), SPINDLE_RATE_HZ);
    const { channels } = eeg;
    const names = namesOf(channels);
    const signals = eeg.read(allChannels(eeg), block.readStart, block.readEnd - block.readStart);
    const sigma = inBand(signals, FILTER_ORDER, rule, SPINDLE_RATE_HZ);
    const broad = inBand(signals, FILTER_ORDER, BROAD_BAND, SPINDLE_RATE_HZ);
    const frameOf = (sample: number): number => Math.max(0, (sample - block.readStart) / FRAME_SAMPLES);
    const usable = new Uint8Array(Math.ceil(frameOf(block.readEnd)));
    for (const { start, end } of searched) usable.fill(1, frameOf(start), frameOf(end));

    const sightings = sigma.flatMap((signal, channel) =>
      sightingsOn(
        channel,
        framePower(signal, FRAME_SAMPLES),
        framePower(broad[channel], FRAME_SAMPLES),
        usable,
        rule,
      ),
    );
    const isMontage = channels.length >= CHANNELS_FOR_AGREEMENT;
    return acrossChannels(sightings).flatMap((group) => {
      const [lead] = group;
      const first = block.readStart + lead.start * FRAME_SAMPLES;
      if (first < block.start || first >= block.end) return [];
      if (isMontage && (group.length < 2 || isPosterior(channels[lead.channel]))) return [];
      const waves = samplesOf(sigma[lead.channel], lead, FRAME_SAMPLES);
      return {
        onset: first / SPINDLE_RATE_HZ,
        duration: (lead.end - lead.start) / FRAME_RATE_HZ,
        label: LABELS.spindle,
        score: lead.score,
        channels: group.map(({ channel }) => names[channel]),
        peakHz: rhythmHz(waves, SPINDLE_RATE_HZ),
        amplitudeUv: peakToPeak(waves),
        spread: group.length / channels.length,
      };
    });
  },
});

export default spindleScan;
