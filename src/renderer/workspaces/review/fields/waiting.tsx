import type { ReactElement } from 'react';
import { Banner } from '../../../ui/layout.tsx';

/** Stands where a plot will be, or says why there is none. */
export function Waiting({ error }: { error: Error | null }): ReactElement {
  return error ? <Banner tone="warning">{error.message}</Banner> : <p className="hint">Working it out…</p>;
}
