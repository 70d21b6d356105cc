import type { Overview } from './overview.analysis.ts';
import { bytesOf, SCALES, type Trends } from './trends.ts';

/** A stored overview's spectrograms, which can be shown until the trends have been worked out. */
export function trendsOfOverview({ columnSeconds, panels }: Overview): Trends {
  const none = new Uint8Array();
  const sides = panels.map(({ side, decibels }) => {
    const power = bytesOf(
      decibels.map((value) => 10 ** (value / 10)),
      SCALES.power,
    );
    return { side, leads: [], aeegLead: '', power, aeeg: none, rhythmicity: none, rhythmBin: none };
  });
  return { columnSeconds, sides, isPaired: false, suppression: none, heartRate: none };
}
