import {
  QueryClient,
  skipToken,
  useQuery,
  type UseQueryResult,
  useSuspenseQuery,
} from '@tanstack/react-query';
import type { z } from 'zod';
import type { Endpoint } from '../../shared/endpoint.ts';
import { type Outcome, unwrap } from '../../shared/outcome.ts';
import { bridge } from './bridge.ts';
import { windowReader } from './reader.ts';

/** Answers stay fresh until the main process says that their topic has changed. Nothing depends on being online. */
export const queryClient = new QueryClient({
  defaultOptions: { queries: { staleTime: Infinity, retry: false, networkMode: 'always', gcTime: 60_000 } },
});

const LONGEST_HOLD_MS = 1000;
let hold: Promise<unknown> = Promise.resolve();

bridge.listen(async (push) => {
  if (push.type !== 'changed') return;
  await hold;
  for (const topic of push.topics) void refresh(topic);
});

/** For work that ends by leaving the screen: what that shows is not fetched again meanwhile, unless the work is slow. */
export function whileLeaving(work: Promise<void>): Promise<void> {
  hold = Promise.race([work.catch(() => {}), new Promise((resolve) => setTimeout(resolve, LONGEST_HOLD_MS))]);
  return work;
}

export async function refresh(topic: string): Promise<void> {
  await queryClient.invalidateQueries({ queryKey: [topic] });
}

export async function call<Schema extends z.ZodType, Output>(
  endpoint: Endpoint<Schema, Output>,
  input: z.input<Schema>,
): Promise<Output> {
  return unwrap((await bridge.call(endpoint.name, input, windowReader())) as Outcome<Output>);
}

/** For reading and writing an answer's place in `queryClient`. */
export function queryOf<Schema extends z.ZodType, Output>(
  endpoint: Endpoint<Schema, Output>,
  input: z.input<Schema>,
): { queryKey: unknown[]; queryFn: () => Promise<Output> } {
  return { queryKey: [...endpoint.name.split('.'), input], queryFn: () => call(endpoint, input) };
}

/** A cached answer that may still be on its way, or have failed. A null input asks nothing. */
export function useApi<Schema extends z.ZodType, Output>(
  endpoint: Endpoint<Schema, Output>,
  input: z.input<Schema> | null,
): UseQueryResult<Output> {
  const { queryKey, queryFn } = queryOf(endpoint, input as z.input<Schema>);
  return useQuery({ queryKey, queryFn: input === null ? skipToken : queryFn });
}

/** A cached answer that the component waits for. */
export function useLoaded<Schema extends z.ZodType, Output>(
  endpoint: Endpoint<Schema, Output>,
  input: z.input<Schema>,
): Output {
  return useSuspenseQuery(queryOf(endpoint, input)).data;
}
