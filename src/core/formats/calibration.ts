/** From a header's signals and the user's corrections to channels in µV. */
import { canonicalElectrode } from '../eeg/electrodes.ts';
import type { Channel, ChannelKind, Corrections } from '../eeg/recording.ts';
import { fileError } from './bytes.ts';
import { contactsAmong, identifyChannels } from './channel-labels.ts';
import type { StoredRecording } from './stored.ts';
import { quoted } from './text.ts';
import { microvoltsPer, VOLTAGE_UNITS } from './units.ts';

export interface Calibration {
  channel: Channel;
  /** The unit that the stored values are taken to be in: the header's, or the user's correction of it. */
  storedUnit: string;
  /** A stored number × gain + offset is the value in the channel's unit. */
  gain: number;
  offset: number;
}

const ELECTRICAL_KINDS: readonly ChannelKind[] = ['eeg', 'ecg', 'eog', 'emg'];

export function calibrate(
  stored: Pick<StoredRecording, 'name' | 'signals'>,
  corrections: Corrections = {},
): Calibration[] {
  if (corrections.unit !== undefined && microvoltsPer(corrections.unit) === null) {
    throw fileError(
      stored,
      `the unit ${quoted(corrections.unit)} is not one of ${VOLTAGE_UNITS.join(', ')}.`,
    );
  }
  const contacts = contactsAmong(stored.signals);
  return identifyChannels(stored.signals, contacts).map((identity, index) => {
    const signal = stored.signals[index];
    const own = corrections.channels?.[index] ?? {};
    const electrode =
      own.electrode === undefined ? identity.electrode : canonicalElectrode(own.electrode ?? '');
    const kind = own.kind ?? (own.electrode && electrode ? 'eeg' : identity.kind);
    const isVoltage =
      kind !== 'trigger' && (ELECTRICAL_KINDS.includes(kind) || microvoltsPer(signal.unit) !== null);
    const storedUnit = own.unit ?? (isVoltage ? corrections.unit : undefined) ?? signal.unit;
    const microvolts = signal.isStatus || (signal.unscaled && !own.unit) ? null : microvoltsPer(storedUnit);
    const inverted = own.invert ?? (kind === 'eeg' && corrections.invert);
    const factor = (microvolts ?? 1) * (inverted ? -1 : 1);
    const otherUnit = signal.isStatus || signal.unscaled ? '' : storedUnit;
    const contact = kind === 'eeg' && !electrode ? contacts.get(index) : undefined;
    return {
      channel: {
        label: signal.label,
        electrode,
        reference: identity.reference,
        kind,
        rateHz: signal.rateHz,
        unit: microvolts === null ? otherUnit : 'uV',
        bad: own.bad ?? Boolean(signal.unscaled && !signal.isStatus),
        ...(typeof contact === 'object' && { contact }),
        ...(signal.positionMm && { positionMm: signal.positionMm }),
      },
      storedUnit,
      gain: signal.gain * factor,
      offset: signal.offset * factor,
    };
  });
}
