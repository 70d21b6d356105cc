/** Warnings about channels whose values cannot be taken as the header gives them. */
import { probesOf } from '../eeg/probes.ts';
import {
  allChannels,
  type Corrections,
  type Recording,
  type RecordingWarning,
  sampleRange,
} from '../eeg/recording.ts';
import { mean, median } from '../stats/descriptive.ts';
import { spreadOut } from '../stats/sampling.ts';
import type { Calibration } from './calibration.ts';
import type { StoredSignal } from './stored.ts';
import { quoted, someOf } from './text.ts';
import { microvoltsPer } from './units.ts';

const PROBES = 5;
const PROBE_SECONDS = 1;
const PROBED_CHANNELS = 12;
/**
 * Typical deviations from the local level, in µV. Scalp EEG stays well inside the wider range, from suppression to
 * hypsarrhythmia; another unit is offered only if it would bring the recording inside the narrower one.
 */
const POSSIBLE_UV = { least: 0.15, most: 1000 };
const USUAL_UV = { least: 0.9, most: 300 };

/** The median over a few seconds and channels of the mean deviation; NaN when all of them are flat. */
function typicalAmplitude(recording: Recording, indices: readonly number[]): number {
  const { segments, channels } = recording;
  const { rateHz } = channels[indices[0]];
  const probed = spreadOut(
    indices.filter((index) => channels[index].rateHz === rateHz),
    PROBED_CHANNELS,
  );
  const deviations = probesOf(segments, PROBES, PROBE_SECONDS).map((probe) => {
    const { start, end } = sampleRange(probe, rateHz);
    return recording.read(probed, start, end - start).map((values) => {
      const level = mean(values);
      let total = 0;
      for (let i = 0; i < values.length; i++) total += Math.abs(values[i] - level);
      return total / values.length;
    });
  });
  const moving = deviations.flat().filter((deviation) => deviation > 0);
  return moving.length > 0 ? median(moving) : NaN;
}

/** The whole file's unit is corrected where it has only one; otherwise only these channels'. */
function remedy(
  calibrations: readonly Calibration[],
  indices: readonly number[],
  unit: string,
): RecordingWarning['remedy'] {
  const wrong = microvoltsPer(calibrations[indices[0]].storedUnit);
  const alike = calibrations.every(
    ({ channel, storedUnit }) => channel.unit !== 'uV' || microvoltsPer(storedUnit) === wrong,
  );
  const corrections: Corrections = alike
    ? { unit }
    : { channels: Object.fromEntries(indices.map((index) => [index, { unit }])) };
  return { label: `Read as ${unit.replace('u', 'µ')}`, corrections };
}

function unitWarning(
  recording: Recording,
  calibrations: readonly Calibration[],
  indices: number[],
): RecordingWarning[] {
  const { storedUnit } = calibrations[indices[0]];
  const microvolts = microvoltsPer(storedUnit);
  const amplitude = typicalAmplitude(recording, indices);
  const likely = ['uV', 'mV', 'V'].find((unit) => {
    const corrected = (amplitude / (microvolts ?? 1)) * microvoltsPer(unit)!;
    return corrected >= USUAL_UV.least && corrected <= USUAL_UV.most;
  });
  if (microvolts === null) {
    const labels = someOf(indices.map((index) => recording.channels[index].label));
    const cause = storedUnit ? `the unit ${quoted(storedUnit)} is not a voltage` : 'the header gives no unit';
    return [
      {
        message: `The EEG of ${labels} is uncalibrated: ${cause}.`,
        remedy: remedy(calibrations, indices, likely ?? 'uV'),
      },
    ];
  }
  if (!(amplitude < POSSIBLE_UV.least || amplitude > POSSIBLE_UV.most)) return [];
  const size = Number(amplitude.toPrecision(2)).toLocaleString('en', { maximumSignificantDigits: 2 });
  const finding = `With the unit ${storedUnit}, the EEG is about ${size} µV, which is implausible on the scalp.`;
  // Microvolts that are too large are usually true: the gradient artefact of a scanner reaches many millivolts.
  if (!likely)
    return microvolts === 1 && amplitude > POSSIBLE_UV.most
      ? []
      : [{ message: `${finding} Check the unit.` }];
  return [
    {
      message: `${finding} The values are probably in ${likely.replace('u', 'µ')}.`,
      remedy: remedy(calibrations, indices, likely),
    },
  ];
}

export function calibrationWarnings(
  recording: Recording,
  calibrations: readonly Calibration[],
  signals: readonly StoredSignal[],
): RecordingWarning[] {
  if (recording.segments.length === 0) return [];
  const unscaled = signals
    .filter(({ unscaled, isStatus }) => unscaled && !isStatus)
    .map(({ label }) => label);
  const eeg = allChannels(recording).filter((index) => {
    const { kind, bad } = recording.channels[index];
    return kind === 'eeg' && !bad && !signals[index].unscaled;
  });
  const byUnit = Map.groupBy(eeg, (index) => microvoltsPer(calibrations[index].storedUnit));
  return [
    ...(unscaled.length > 0
      ? [
          {
            message: `Uncalibrated and marked bad, because the header gives an empty or unreadable range: ${someOf(unscaled)}.`,
          },
        ]
      : []),
    ...[...byUnit.values()].flatMap((indices) => unitWarning(recording, calibrations, indices)),
  ];
}
