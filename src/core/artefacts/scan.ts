/** Finds the artefacts of one block. */
import { runsAbove } from '../dsp/runs.ts';
import { type ArtefactMap, artefactMapOf } from '../eeg/artefact-map.ts';
import type { EegBlock } from '../eeg/eeg-block.ts';
import { intersectSpans } from '../eeg/events.ts';
import { FRAME_RATE_HZ, framesOf } from './frames.ts';

const SHORTEST_FRAMES = { flat: 8, muscle: 4 };
const MUSCLE = { leastUv: 6, leastShare: 0.25 };

/** What lies in the block's own span, without its margins. */
export function artefactsIn(eeg: EegBlock): ArtefactMap {
  const { fast, quick, still } = framesOf(eeg);
  return artefactMapOf(eeg.layout.names, (kind, channel) => {
    if (kind !== 'flat' && kind !== 'muscle') return [];
    const flags =
      kind === 'flat'
        ? still[channel]
        : fast[channel].map((power, frame) =>
            Number(power > MUSCLE.leastUv ** 2 && power > MUSCLE.leastShare * quick[channel][frame]),
          );
    const spans = runsAbove(flags, 0)
      .filter(({ start, end }) => end - start >= SHORTEST_FRAMES[kind])
      .map(({ start, end }) => ({
        onset: eeg.secondsAt(0) + start / FRAME_RATE_HZ,
        duration: (end - start) / FRAME_RATE_HZ,
      }));
    return intersectSpans(spans, [eeg.span]);
  });
}
