import { defineScan } from '../analysis.ts';
import { atRate, checkedScalp, namesOf, standardSet } from '../eeg/working-eeg.ts';
import type { Block } from '../eeg/blocks.ts';
import { electrodePosition } from '../eeg/electrodes.ts';
import type { Span } from '../eeg/events.ts';
import { allChannels } from '../eeg/recording.ts';
import { Baseline } from './baseline.ts';
import { type GpfaCandidate, candidatesIn, fastCoreOf } from './candidates.ts';
import { evidenceOf } from './evidence.ts';
import { measureParoxysm } from './paroxysm.ts';
import { FRAME_RATE_HZ, FRAME_SAMPLES, GPFA_RATE_HZ, sceneOf } from './scene.ts';
import { type GpfaTraits, traitsOf } from './traits.ts';

/** A stretch of widespread fast activity, whether or not it is GPFA. */
export interface WeighedCandidate extends Span {
  /** The evidence that it is, from 0 to 1. */
  score: number;
  traits: GpfaTraits;
  frequencyHz: number;
  /** Peak to peak, at `electrode`, where it is largest. */
  amplitudeUv: number;
  electrode: string;
}

/** The block and its margins are whole tiles, counted from the start of the segment. */
const gpfaScan = defineScan<Block, WeighedCandidate[]>({
  name: 'gpfa-scan',
  run(block, recording) {
    const eeg = atRate(standardSet(checkedScalp(recording, 'Finding GPFA')), GPFA_RATE_HZ);
    const signals = eeg.read(allChannels(eeg), block.readStart, block.readEnd - block.readStart);
    const scene = sceneOf(signals);
    const baseline = new Baseline(scene);
    const places = eeg.channels.map(({ electrode }) => electrodePosition(electrode ?? ''));
    const names = namesOf(eeg.channels);
    const sampleOf = (frame: number): number => block.readStart + frame * FRAME_SAMPLES;
    const weigh = (candidate: GpfaCandidate): WeighedCandidate => {
      const { traits, hz } = traitsOf(candidate, scene, baseline, places);
      const { start, end, channel, amplitudeUv } = measureParoxysm(candidate, scene);
      return {
        onset: sampleOf(start) / GPFA_RATE_HZ,
        duration: (end - start) / FRAME_RATE_HZ,
        score: evidenceOf(traits),
        traits,
        frequencyHz: hz,
        amplitudeUv,
        electrode: names[channel],
      };
    };
    return candidatesIn(scene)
      .filter(({ start }) => sampleOf(start) >= block.start && sampleOf(start) < block.end)
      .map((candidate) => {
        const whole = weigh(candidate);
        const core = whole.traits.tooSlow > 0 && fastCoreOf(candidate, scene);
        const part = core ? weigh(core) : whole;
        return part.traits.beyondSigma === 1 && part.score > whole.score ? part : whole;
      });
  },
});

export default gpfaScan;
