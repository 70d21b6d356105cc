import { z } from 'zod';
import type { EegEvent } from '../../core/eeg/events.ts';
import { TIME_UNITS } from '../../core/formats/events/columns.ts';
import type { StoredSignal } from '../../core/formats/stored.ts';
import { LIMITS } from '../../core/limits.ts';
import { endpoint } from '../endpoint.ts';

/** A channel as its file describes it, with a few seconds of its stored numbers. */
export interface ChannelGlimpse {
  signal: StoredSignal;
  values: Float32Array;
}

const recordingId = z.string();
const path = z.string().min(1);
const span = z.object({ onset: z.number(), duration: z.number().nonnegative() });
/** Further properties become columns of a table. */
const events = z.array(span.extend({ label: z.string() }).loose()).max(LIMITS.events);

/** Of files that hold only events. */
export const TABLE_EXTENSIONS = ['tsv', 'csv', 'txt', 'xlsx', 'mrk', 'tse', 'tse_bi'];

const choices = z.object({
  unit: z.enum(TIME_UNITS).optional(),
  origin: z.enum(['elapsed', 'clock']).optional(),
  secondColumn: z.enum(['duration', 'end']).optional(),
  codePage: z.string().optional(),
});

export const exchangeApi = {
  channels: endpoint('exchange.channels', z.object({ recordingId })).returns<ChannelGlimpse[]>(),
  /** Whether a file is one of events, and not a recording. */
  holdsOnlyEvents: endpoint('exchange.holdsOnlyEvents', z.object({ path })).returns<boolean>(),
  readEvents: endpoint('exchange.readEvents', z.object({ recordingId, path, choices })).returns<{
    events: EegEvent[];
    warnings: string[];
  }>(),
  /** The name's ending sets the form. Answers with the files written. */
  writeEvents: endpoint('exchange.writeEvents', z.object({ recordingId, path, events })).returns<string[]>(),
  /** Answers with warnings. */
  exportRecording: endpoint(
    'exchange.exportRecording',
    z.object({
      recordingId,
      path,
      span: span.optional(),
      events,
      anonymise: z.boolean(),
      fillGaps: z.boolean(),
    }),
  ).returns<string[]>(),
};
