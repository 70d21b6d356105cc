import { z } from 'zod';
import type { Field } from '../../core/review/field.ts';
import type { Page } from '../../core/review/page.ts';
import type { BandMap, TraceSpectra } from '../../core/review/selection-spectra.ts';
import { filtersSchema as filters, pageViewSchema as view } from '../review/view-settings.ts';
import { endpoint } from '../endpoint.ts';

const LONGEST_PAGE_SECONDS = 600;

const recordingId = z.string();
const span = z.object({ onset: z.number(), duration: z.number().positive() });
const pageSpan = span.extend({ duration: z.number().positive().max(LONGEST_PAGE_SECONDS) });

export const pagesApi = {
  /** Opens the file and its filters while the window is still laying out the page that it will ask for. */
  prepare: endpoint('pages.prepare', z.object({ recordingId })).returns(),
  read: endpoint('pages.read', z.object({ recordingId, view, span: pageSpan })).returns<Page>(),
  /** The scalp field at each offset from a moment, or from the strongest moment of a span. */
  fields: endpoint(
    'pages.fields',
    z.object({
      recordingId,
      filters,
      at: span.extend({ duration: z.number().nonnegative() }),
      offsetsSeconds: z.array(z.number().min(-5).max(5)).min(1),
    }),
  ).returns<{ seconds: number; fields: Field[] }>(),
  spectra: endpoint(
    'pages.spectra',
    z.object({ recordingId, view, label: z.string(), span }),
  ).returns<TraceSpectra>(),
  bands: endpoint('pages.bands', z.object({ recordingId, filters, span })).returns<BandMap[]>(),
};
