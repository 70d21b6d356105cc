import type { UseQueryResult } from '@tanstack/react-query';
import type { BurstImage } from '../../../core/bursts/burst-image.ts';
import type { Burst, BurstsResult } from '../../../core/bursts/bursts.analysis.ts';
import { burstsApi } from '../../../shared/bursts/api.ts';
import { useSamples } from '../../eeg/use-samples.ts';
import { useCurrent } from '../../state/current.ts';

export function useBurstImage(
  { preparation }: BurstsResult,
  { onset, duration, channels }: Burst,
): UseQueryResult<BurstImage> {
  const recordingId = useCurrent().recording.id;
  return useSamples(
    burstsApi.image,
    { recordingId, preparation, burst: { onset, duration, channels } },
    { steady: true },
  );
}
