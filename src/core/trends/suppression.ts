/** Suppression from frame to frame, by the rule that also gives the background's continuity. */
import { continuityOf, FRAME_SECONDS, headVoltages, LIMITS_UV, lullsBelow } from '../slowing/voltage.ts';

/** No living head is this quiet for this long: the amplifier is off or the headbox unplugged. */
const DEAD = { uv: 0.2, frames: 20 / FRAME_SECONDS };
/** A lull begins and ends somewhere inside a frame, and is followed into it in so many steps. */
const EDGE_STEPS = 8;

/** For each whole frame of bipolar signals, the share of it that is suppressed; NaN where there is no signal. */
export function suppressionIn(signals: readonly Float32Array[], rateHz: number): Float32Array {
  const voltagesUv = headVoltages(signals, rateHz);
  for (const { start, end } of lullsBelow(voltagesUv, DEAD.uv)) {
    if (end - start >= DEAD.frames) voltagesUv.fill(NaN, start, end);
  }
  const shares = voltagesUv.map((uv) => (Number.isNaN(uv) ? NaN : 0));
  // It is none in an EEG that is low throughout, whose dips are no suppression.
  if (!continuityOf(voltagesUv)?.suppressedShare) return shares;

  const size = FRAME_SECONDS * rateHz;
  const extend = (edge: number, way: 1 | -1): void => {
    for (let step = 1; step < EDGE_STEPS && edge + way in shares; step++) {
      const start = Math.round((edge + (way * step) / EDGE_STEPS) * size);
      const shifted = signals.map((signal) => signal.subarray(start, start + size));
      if (headVoltages(shifted, rateHz)[0] >= LIMITS_UV.suppressed) return;
      shares[edge + way] = Math.min(1, shares[edge + way] + 1 / EDGE_STEPS);
    }
  };
  for (const { start, end } of lullsBelow(voltagesUv, LIMITS_UV.suppressed)) {
    shares.fill(1, start, end);
    extend(start, -1);
    extend(end - 1, 1);
  }
  return shares;
}
