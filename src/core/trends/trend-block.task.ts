import { defineScan } from '../analysis.ts';
import type { Block } from '../eeg/blocks.ts';
import { picked } from '../eeg/derived.ts';
import { EegBlock } from '../eeg/eeg-block.ts';
import type { Recording } from '../eeg/recording.ts';
import { atRate } from '../eeg/working-eeg.ts';
import { ECG_RATE_HZ, heartRatesAt } from './heart-rate.ts';
import type { TrendLeads } from './leads.ts';
import { type TrendScan, trendsIn } from './scan.ts';
import { bytesOf, EPOCH_SECONDS, SCALES } from './trends.ts';

export type TrendPart = TrendScan & { heartRate: Uint8Array };
type TrendBlock = TrendLeads & { block: Block };

/** From the first ECG channel that shows a heart. */
function heartRateIn(recording: Recording, input: TrendBlock, { firstEpoch, epochs }: TrendScan): number[] {
  const { block, layout, ecgChannels } = input;
  const start = Math.ceil((block.readStart / layout.rateHz) * ECG_RATE_HZ);
  const end = Math.floor((block.readEnd / layout.rateHz) * ECG_RATE_HZ);
  const moments = Array.from(
    { length: epochs },
    (_, epoch) => (firstEpoch + epoch + 0.5) * EPOCH_SECONDS - start / ECG_RATE_HZ,
  );
  for (const channel of epochs > 0 ? ecgChannels : []) {
    const [ecg] = atRate(picked(recording, [channel]), ECG_RATE_HZ).read([0], start, end - start);
    const rates = heartRatesAt(ecg, moments);
    if (rates.some(Number.isFinite)) return rates;
  }
  return [];
}

const trendBlock = defineScan<TrendBlock, TrendPart>({
  name: 'trend-block',
  run(input, recording) {
    const scan = trendsIn(EegBlock.shared(recording, input.layout, input.block), input.sides);
    return { ...scan, heartRate: bytesOf(heartRateIn(recording, input, scan), SCALES.beatsAMinute) };
  },
});

export default trendBlock;
