import { basename } from 'node:path';
import { endOf, type Span } from '../../../../core/eeg/events.ts';
import { sampleRange } from '../../../../core/eeg/recording.ts';
import { InputError } from '../../../../core/errors.ts';
import { defineCommand, numberOption } from '../command.ts';
import { addRecordingFlags, openWithFlags, type RecordingFlags } from '../recording-flags.ts';
import { addSpanFlags, type SpanFlags, spanFromFlags } from '../span-flags.ts';

/** More would not fit in one JavaScript string. */
const MOST_SAMPLES = 20_000_000;
/** Keeps a sample that lies on a boundary from falling to either side through rounding. */
const SAMPLE_ROUNDING = 1e-6;

/** The recorded samples whose times lie in the span, its end excluded. */
function recordedRanges(
  segments: readonly Span[],
  span: Span,
  rateHz: number,
): { start: number; count: number }[] {
  return segments.flatMap((segment) => {
    const place = (seconds: number): number =>
      Math.ceil((seconds - segment.onset) * rateHz - SAMPLE_ROUNDING);
    const first = Math.max(0, place(span.onset));
    const count = Math.min(Math.round(segment.duration * rateHz), place(endOf(span))) - first;
    return count > 0 ? [{ start: sampleRange(segment, rateHz).start + first, count }] : [];
  });
}

export default defineCommand<RecordingFlags & SpanFlags & { channel: number; json?: boolean }>({
  summary: "Print one channel's recorded samples",
  configure(command) {
    command.argument('<file>', 'a recording').addOption(
      numberOption('--channel <index>', 'the channel, counted from 0 as info lists them', {
        min: 0,
        whole: true,
      }).makeOptionMandatory(),
    );
    addRecordingFlags(addSpanFlags(command));
  },
  run([path], { channel, json, ...options }) {
    const file = openWithFlags(path, options);
    if (channel >= file.channels.length) {
      throw new InputError(
        `${basename(path)}: there is no channel ${channel}; its channels are 0 to ${file.channels.length - 1}.`,
      );
    }
    const { label, rateHz } = file.channels[channel];
    const span = spanFromFlags(path, options, file.durationSeconds) ?? {
      onset: 0,
      duration: file.durationSeconds,
    };
    const ranges = recordedRanges(file.segments, span, rateHz);
    const total = ranges.reduce((sum, { count }) => sum + count, 0);
    if (total > MOST_SAMPLES) {
      throw new InputError(
        `${basename(path)}: ${total} samples is past the limit of ${MOST_SAMPLES} at a time. Take a stretch with --from and --to.`,
      );
    }
    const values = ranges.flatMap(({ start, count }) => Array.from(file.readExact(channel, start, count)));
    const isStatus = file.stored.signals[channel].isStatus;
    const triggers = isStatus
      ? ranges.flatMap(({ start, count }) => Array.from(file.read([channel], start, count)[0]))
      : undefined;
    return {
      json: {
        label,
        rate: rateHz,
        unit: isStatus ? file.calibrations[channel].storedUnit : file.channels[channel].unit,
        values,
        triggers,
      },
      text: json ? '' : (triggers ?? values).join('\n'),
    };
  },
});
