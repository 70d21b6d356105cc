/** A template as it is kept in the library and in an exported file. */
import type { EegLayout } from '../eeg/eeg-block.ts';
import { z } from 'zod';
import { Resampler } from '../dsp/resample.ts';
import { InputError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { mean } from '../stats/descriptive.ts';
import { targetRow, type Template, templateSpan } from './template.ts';

const FORMAT = 'interictal-spike-template';
const VERSION = 1;

export const savedTemplateSchema = z
  .object({
    format: z.literal(FORMAT),
    version: z.literal(VERSION),
    name: z.string().trim().min(1),
    /** Given to the events that it finds. */
    label: z.string().min(1),
    /** How many events were averaged. */
    count: z.int().positive(),
    rateHz: z.number().min(32).max(1000),
    channels: z.array(z.string()).min(1).max(LIMITS.channels),
    targetChannel: z.string(),
    /** One second for each channel, with the peak at 0.3 s. */
    waveformsUv: z.array(z.array(z.number().min(-1e12).max(1e12))),
  })
  .refine(({ channels, targetChannel }) => channels.includes(targetChannel), {
    error: 'its target is not one of its channels',
  })
  .refine(
    ({ channels, waveformsUv, rateHz }) =>
      waveformsUv.length === channels.length &&
      waveformsUv.every((row) => row.length === templateSpan(rateHz).length),
    { error: 'it does not hold one second of samples for each channel' },
  )
  .refine(({ waveformsUv }) => waveformsUv.some((row) => row.some(Boolean)), { error: 'it is flat' });

export type SavedTemplate = z.output<typeof savedTemplateSchema>;

export function savedTemplateOf(template: Template, name: string, label: string): SavedTemplate {
  return {
    format: FORMAT,
    version: VERSION,
    name,
    label,
    count: template.count,
    rateHz: template.rateHz,
    channels: template.names,
    targetChannel: template.names[template.target],
    waveformsUv: template.waveforms.map((row) => Array.from(row, (value) => Number(value.toPrecision(5)))),
  };
}

export function parseTemplate(text: string, fileName: string): SavedTemplate {
  const json = jsonOrNull(text);
  if (json?.format !== FORMAT)
    throw new InputError(`${fileName} is not a spike template saved by Interictal.`);
  if (typeof json.version === 'number' && json.version > VERSION) {
    throw new InputError(
      `${fileName} is a template of format version ${json.version}, and this Interictal reads version ${VERSION}. Update Interictal.`,
    );
  }
  const { data, error } = savedTemplateSchema.safeParse(json);
  if (data) return data;
  const { path, message } = error.issues[0];
  throw new InputError(
    `${fileName} is a damaged spike template: ${[...path.slice(0, 1), message].join(': ')}.`,
  );
}

function jsonOrNull(text: string): { format?: unknown; version?: unknown } | null {
  try {
    return JSON.parse(text.trim());
  } catch {
    return null;
  }
}

/** The template on a layout's channels, reference and rate. The layout holds no channel that it lacks. */
export function fittedTemplate(saved: SavedTemplate, { names, rateHz, averaged }: EegLayout): Template {
  if (!names.includes(saved.targetChannel) && names.length < saved.channels.length / 2) {
    throw new InputError(
      `The template “${saved.name}” is largest at ${saved.targetChannel}. This recording lacks that channel and has only ${names.length} of its ${saved.channels.length}.`,
    );
  }
  const resampler = new Resampler(saved.rateHz, rateHz);
  const { before, length } = templateSpan(rateHz);
  const rows = names.map((name) => {
    const row = Float32Array.from(saved.waveformsUv[saved.channels.indexOf(name)]);
    // Time zero is put at the peak, which is the one sample that keeps its time.
    return resampler.apply(row, -templateSpan(saved.rateHz).before, -before, length);
  });
  const common = rows[0].map((_, at) => (averaged ? mean(rows.map((row) => row[at])) : 0));
  const waveforms = rows.map((row) => row.map((value, at) => value - common[at]));
  return { names, rateHz, waveforms, target: targetRow(waveforms, rateHz), count: saved.count };
}
