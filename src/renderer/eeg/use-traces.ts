import { useMemo } from 'react';
import { montageTraces, type Trace, usableMontage } from '../../core/eeg/montages.ts';
import { useView } from './use-view.ts';
import { useCurrent } from '../state/current.ts';

/** Every trace of the current montage, hidden or not, in the montage's own order. */
export function useTraces(): Trace[] {
  const { channels } = useCurrent().recording.header;
  const [{ montage }] = useView();
  return useMemo(() => montageTraces(usableMontage(montage, channels), channels), [montage, channels]);
}
