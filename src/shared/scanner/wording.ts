/** A cleaning in words, the same in the window, the terminal and the report. */
import type { Cleaning } from '../../core/scanner/cleaning.ts';
import { median } from '../../core/stats/descriptive.ts';
import { counted, type Fact, formatNumber } from '../format.ts';
import { clockText } from '../time.ts';

/** A slice harmonic that stands further than this above its neighbours is called a residual. */
export const TOLERATED_HARMONIC_DB = 6;

const PULSE_METHODS = {
  adaptive: 'by the mean beat and its variation across channels',
  average: 'by a sliding average',
  components: 'by each channel’s principal components, which may also shrink discharges',
};
const BEAT_SOURCES = { reader: 'as corrected by the reader', eeg: 'from the EEG’s own pulse', none: '' };

export function volumeCount({ runs }: Cleaning): number {
  return runs.reduce((total, { onsets }) => total + onsets.length, 0);
}

export function beatsPerMinute({ beats: { times } }: Cleaning): number {
  return 60 / median(times.slice(1).map((time, index) => time - times[index]));
}

/** Of the median channel, from 1 to 45 Hz, during scanning. */
export function typicalSizes({ quality }: Cleaning): { beforeUv: number; afterUv: number } {
  return {
    beforeUv: median(quality.channels.map(({ beforeUv }) => beforeUv)),
    afterUv: median(quality.channels.map(({ afterUv }) => afterUv)),
  };
}

function gradientText(cleaning: Cleaning): string {
  const { runs, originalRateHz, parameters } = cleaning;
  const rates = `Low-passed at ${formatNumber(cleaning.lowPassHz, 0)} Hz and resampled from ${formatNumber(originalRateHz, 0)} to ${formatNumber(parameters.rate, 0)} Hz.`;
  if (runs.length === 0) return `None subtracted. ${rates}`;
  const trs = [...new Set(runs.map(({ trSeconds }) => formatNumber(trSeconds, 3)))].join(' and ');
  const dummies = runs.reduce((total, run) => total + run.dummies, 0);
  const timing = [...new Set(runs.map(({ marker }) => (marker ? 'markers' : 'the artefact')))].join(' and ');
  const early = dummies > 0 ? `, ${dummies} of them before the first marker` : '';
  const how = parameters.gradientMethod === 'allen' ? ', by Allen’s plain sliding average,' : '';
  return `Averaged and subtracted${how} over ${counted(volumeCount(cleaning), 'volume')} in ${counted(runs.length, 'run')} (TR ${trs} s, timed from ${timing}${early}). ${rates}`;
}

function pulseText(cleaning: Cleaning): string {
  const { beats, isPulseRemoved, parameters } = cleaning;
  if (beats.times.length === 0) return 'Not removed: no heartbeats were found.';
  const source = beats.source === 'ecg' ? `from ${beats.channel}` : BEAT_SOURCES[beats.source];
  const found = `${counted(beats.times.length, 'heartbeat')} ${source}, ${formatNumber(beatsPerMinute(cleaning), 0)} a minute.`;
  if (isPulseRemoved) return `Subtracted ${PULSE_METHODS[parameters.pulseMethod]}. ${found}`;
  return `Not removed: ${parameters.pulse ? 'there is no EEG channel' : 'this step was turned off'}. ${found}`;
}

function remainsText(cleaning: Cleaning): string {
  const { harmonics, channels, unscannedUv } = cleaning.quality;
  if (channels.length === 0) return 'The recording is too short to measure what remains.';
  const { beforeUv, afterUv } = typicalSizes(cleaning);
  const outside = unscannedUv === null ? '' : ` (${formatNumber(unscannedUv, 0)} µV with the scanner silent)`;
  const sizes = `From 1 to 45 Hz the median channel went from ${formatNumber(beforeUv, 0)} to ${formatNumber(afterUv, 0)} µV RMS${outside}.`;
  if (harmonics.length === 0) return sizes;
  const left = harmonics.filter(({ afterDb }) => afterDb > TOLERATED_HARMONIC_DB);
  const list = left
    .map(({ hz, afterDb }) => `${formatNumber(hz)} Hz (${formatNumber(afterDb)} dB)`)
    .join(', ');
  return left.length === 0
    ? `${sizes} Every slice harmonic is within ${TOLERATED_HARMONIC_DB} dB of the spectrum around it.`
    : `${sizes} Slice harmonics still stand out at ${list}: rhythms there may be artefact.`;
}

const MOST_MOVEMENTS_LISTED = 8;

/** What was done and what remains. */
export function cleaningFacts(cleaning: Cleaning, startTime: string | null = null): Fact[] {
  const { movements, motionLoops } = cleaning;
  const listed = movements.slice(0, MOST_MOVEMENTS_LISTED).map((seconds) => clockText(startTime, seconds));
  const more = movements.length > listed.length ? ` and ${movements.length - listed.length} more times` : '';
  const facts: Fact[] = [
    ['Gradient artefact', gradientText(cleaning)],
    ['Pulse artefact', pulseText(cleaning)],
    ['Motion loops', motionLoops.length > 0 ? `Regressed out: ${motionLoops.join(', ')}.` : ''],
    [
      'Head movement',
      listed.length > 0
        ? `The artefact changed shape near ${listed.join(', ')}${more}. Read the seconds around with caution.`
        : '',
    ],
    ['What remains', remainsText(cleaning)],
  ];
  return facts.filter(([, text]) => text);
}
