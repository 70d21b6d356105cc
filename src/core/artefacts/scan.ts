/** Finds the artefacts of one block. */
import { type ArtefactKind, type ArtefactMap, artefactMapOf } from '../eeg/artefact-map.ts';
import type { EegBlock } from '../eeg/eeg-block.ts';
import { intersectSpans } from '../eeg/events.ts';
import { findEyes } from './eyes.ts';
import { FRAME_RATE_HZ, type Frames, framesOf, overlap, type Stretch } from './frames.ts';
import { findMuscle } from './muscle.ts';
import { findPops } from './pops.ts';
import { Sites } from './sites.ts';
import { findSwings } from './swings.ts';

type Found = Partial<Record<ArtefactKind, Stretch[]>>;

/** What lies in the block's own span, without its margins. Depth contacts record neither muscle nor eyes. */
export function artefactsIn(eeg: EegBlock): ArtefactMap {
  const frames = framesOf(eeg);
  const found: Found = {
    flat: frames.still.flatMap((runs, channel) => runs.map(({ start, end }) => ({ start, end, channel }))),
    ...(!eeg.layout.isIntracranial && findOnScalp(eeg, frames)),
  };
  const secondsAt = (frame: number): number =>
    eeg.secondsAt(frame < frames.count ? (frame * eeg.layout.rateHz) / FRAME_RATE_HZ : eeg.signals[0].length);
  return artefactMapOf(eeg.layout.names, (kind, row) => {
    const spans = (found[kind] ?? [])
      .filter(({ channel }) => channel === row)
      .map(({ start, end }) => ({ onset: secondsAt(start), duration: secondsAt(end) - secondsAt(start) }));
    return intersectSpans(spans, [eeg.span]);
  });
}

function findOnScalp(eeg: EegBlock, frames: Frames): Found {
  const sites = new Sites(eeg.layout.names);
  const { electrode, movement } = findSwings(eeg, frames, sites);
  const fast = findMuscle(eeg, frames, sites);
  // Muscle reaches the vertex only from the sides; a hiss there alone is a poor contact.
  const isHiss = (one: Stretch): boolean =>
    sites.isAtVertex(one.channel) &&
    !fast.some((other) => other.channel !== one.channel && 2 * overlap(one, other) > one.end - one.start);
  const { hiss = [], muscle = [] } = Object.groupBy(fast, (one) => (isHiss(one) ? 'hiss' : 'muscle'));
  return {
    muscle,
    eye: findEyes(frames, sites),
    electrode: [...electrode, ...findPops(eeg, frames, sites), ...hiss],
    movement,
  };
}
