import { z } from 'zod';
import { defineAnalysis } from '../analysis.ts';
import { eegBlocksOf } from '../eeg/eeg-block.ts';
import { type TrendLeads, trendLeadsOf } from './leads.ts';
import { meansOver } from './pooling.ts';
import trendBlock, { type TrendPart } from './trend-block.task.ts';
import { BINS, bytesOf, EPOCH_SECONDS, FRAMES_AN_EPOCH, SCALES, type Trends } from './trends.ts';

/** A little over three days of epochs, in 7 MB a side. */
const MOST_COLUMNS = 140_000;

/** The blocks' trends on one time line. */
function joinTrends(parts: readonly TrendPart[], leads: TrendLeads, durationSeconds: number): Trends {
  const epochs = Math.ceil(durationSeconds / EPOCH_SECONDS);
  const epochsAColumn = Math.max(1, Math.ceil(epochs / MOST_COLUMNS));
  const joined = (pick: (part: TrendPart) => Uint8Array, anEpoch = 1): Uint8Array => {
    const all = new Uint8Array(epochs * anEpoch);
    for (const part of parts) if (part.epochs > 0) all.set(pick(part), part.firstEpoch * anEpoch);
    return all;
  };
  const inColumns = (power: Uint8Array): Uint8Array => {
    if (epochsAColumn === 1) return power;
    const count = Math.ceil(epochs / epochsAColumn);
    const steps = { onset: 0, duration: count * epochsAColumn * EPOCH_SECONDS, count };
    const series = { bytes: power, seconds: EPOCH_SECONDS, width: BINS };
    return bytesOf(meansOver(series, SCALES.power.values, steps), SCALES.power);
  };
  return {
    columnSeconds: epochsAColumn * EPOCH_SECONDS,
    sides: leads.sides.map(({ side, leads: names, aeegLead }, at) => ({
      side,
      leads: names,
      aeegLead,
      power: inColumns(joined(({ sides }) => sides[at].power, BINS)),
      aeeg: joined(({ sides }) => sides[at].aeeg, FRAMES_AN_EPOCH),
      rhythmicity: joined(({ sides }) => sides[at].rhythmicity),
      rhythmBin: joined(({ sides }) => sides[at].rhythmBin),
    })),
    isPaired: leads.isPaired,
    suppression: leads.layout.isIntracranial
      ? new Uint8Array()
      : joined(({ suppression }) => suppression, FRAMES_AN_EPOCH),
    heartRate: leads.ecgChannels.length === 0 ? new Uint8Array() : joined(({ heartRate }) => heartRate),
  };
}

/** The spectrum, aEEG and rhythmicity of each side, suppression and heart rate, over the whole recording. */
export default defineAnalysis({
  name: 'trends',
  title: 'Trends',
  version: 1,
  isDisplayOnly: true,
  parameters: z.object({}),
  async run({ recording }, context): Promise<Trends> {
    const leads = trendLeadsOf(recording);
    const blocks = eegBlocksOf(recording.segments, leads.layout).map((block) => ({ ...leads, block }));
    const parts: TrendPart[] = [];
    for await (const part of context.mapBlocks(trendBlock, recording, blocks)) {
      context.progress(parts.push(part) / blocks.length, 'Drawing the trends');
    }
    return joinTrends(parts, leads, recording.durationSeconds);
  },
});
