import { basename, extname } from 'node:path';
import { endOf, intersectSpans } from '../../../core/eeg/events.ts';
import { InputError } from '../../../core/errors.ts';
import { type Identifiers, identifiersOf, withoutIdentifiers } from '../../../core/formats/anonymise.ts';
import { fileError } from '../../../core/formats/bytes.ts';
import type { EdfOptions } from '../../../core/formats/edf/writer.ts';
import type { OpenRecording } from '../files/open-recording.ts';
import { refuseToOverwrite } from '../files/overwriting.ts';
import { writeEdf } from '../files/write-recording.ts';

export interface ExportRequest extends Pick<
  EdfOptions,
  'span' | 'fillGaps' | 'events' | 'patient' | 'progress'
> {
  path: string;
  /** Clears the header. The caller answers for the texts of `events`, which only a person can judge. */
  anonymise: boolean;
  /** Struck from the channels' labels; by default, what the file and `patient` give. */
  identifiers?: Identifiers;
}

/** A corrected electrode, or that of a net's sensor, goes into the label, so that it travels with the file. */
function channelSources(file: OpenRecording, identifiers?: Identifiers): EdfOptions['sources'] {
  return file.calibrations.map(({ channel, gain, offset }, index) => {
    const { digitalRange, isStatus, transducer, prefilter, electrode } = file.stored.signals[index];
    const isRemapped =
      (file.source.corrections?.channels?.[index]?.electrode ?? electrode) && channel.electrode;
    const label = isRemapped
      ? [channel.electrode, channel.reference].filter(Boolean).join('-')
      : channel.label;
    return {
      lattice: isStatus ? { gain: 1, offset: 0 } : digitalRange && { gain, offset, digitalRange },
      fields: identifiers
        ? { label: channel.electrode ? label : withoutIdentifiers(label, identifiers) }
        : { label, transducer, prefilter },
    };
  });
}

/** Writes a recording, with its corrections applied, as EDF+. Returns warnings. */
export function exportRecording(
  file: OpenRecording,
  { path, anonymise, patient = file.patient, identifiers, ...rest }: ExportRequest,
): string[] {
  if (extname(path).toLowerCase() !== '.edf')
    throw new InputError(`${basename(path)}: the name of an EDF+ file must end in .edf.`);
  refuseToOverwrite(path, file.source.path);
  if (rest.span && intersectSpans(file.segments, [rest.span]).length === 0) {
    throw fileError(
      file.stored,
      `nothing was recorded between ${rest.span.onset} s and ${endOf(rest.span)} s.`,
    );
  }

  return writeEdf(path, file, {
    ...rest,
    startTime: file.startTime,
    ...(anonymise ? { withholdDate: true } : { patient }),
    simulated: file.simulated,
    sources: channelSources(
      file,
      anonymise
        ? (identifiers ?? identifiersOf(patient, [{ path: file.source.path, header: file }]))
        : undefined,
    ),
  }).warnings;
}
