import { keepPreviousData, skipToken, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { use } from 'react';
import type { z } from 'zod';
import type { Endpoint } from '../../shared/endpoint.ts';
import { inputFingerprint } from '../../shared/study.ts';
import { queryOf } from '../state/api.ts';
import { CurrentContext } from '../state/current.ts';

/**
 * Like `useApi`, for an answer worked out from a recording's samples: it is asked for again when the file or its
 * corrections change, and is not kept once it is off the screen. `steady` shows the last answer meanwhile.
 */
export function useSamples<Schema extends z.ZodType, Output>(
  endpoint: Endpoint<Schema, Output>,
  input: (z.input<Schema> & { recordingId: string }) | null,
  { steady = false } = {},
): UseQueryResult<Output> {
  const recording = use(CurrentContext)?.study.recordings.find(({ id }) => id === input?.recordingId);
  const { queryKey, queryFn } = queryOf(endpoint, input as z.input<Schema>);
  return useQuery({
    queryKey: [...queryKey, recording && inputFingerprint(recording), recording?.path],
    queryFn: input === null ? skipToken : queryFn,
    gcTime: 0,
    structuralSharing: false,
    placeholderData: steady && input !== null ? keepPreviousData : undefined,
  });
}
