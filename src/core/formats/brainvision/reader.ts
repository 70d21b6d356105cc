import { asciiData } from '../ascii-samples.ts';
import { binaryData } from '../binary-samples.ts';
import type { ByteSource } from '../bytes.ts';
import { addSeconds } from '../local-time.ts';
import { checkLimit, NO_PATIENT, type StoredRecording } from '../stored.ts';
import { brokenAt } from '../stretches.ts';
import type { BrainVisionHeader } from './header.ts';
import { isNewSegment, markerEvents, readMarkers } from './markers.ts';

export function readBrainVision(
  header: BrainVisionHeader,
  data: ByteSource,
  markerFile: ByteSource | undefined,
  codePage?: string,
): StoredRecording {
  const { layout, rateHz, signals, declaredSamples } = header;
  const { markers, warnings: markerWarnings } = markerFile
    ? readMarkers(markerFile, codePage)
    : { markers: [], warnings: [] };
  const warnings = [...header.warnings, ...markerWarnings];
  const { samples, decode, decimate } =
    layout.type === 'ascii'
      ? asciiData(data, header, layout, warnings)
      : binaryData(data, header, layout, warnings);
  checkLimit(header, 'durationSeconds', samples / rateHz);
  if (declaredSamples > 0 && declaredSamples !== samples) {
    const verdict = samples < declaredSamples ? 'It may be truncated.' : 'All are used.';
    warnings.push(
      `DataPoints in the header is ${declaredSamples}, but ${data.name} holds ${samples} samples. ${verdict}`,
    );
  }

  const breaks = markers.filter(isNewSegment).sort((a, b) => a.sample - b.sample);
  // The format numbers its samples straight through, so a break takes no time.
  const segments = brokenAt(
    breaks.map(({ sample }) => Math.round(sample)),
    samples,
    rateHz,
    warnings,
  );
  const [first] = breaks;
  const labels = signals.map(({ label }) => label);
  return {
    name: header.name,
    format: 'BrainVision',
    startTime: first?.time && first.sample <= samples ? addSeconds(first.time, -first.sample / rateHz) : null,
    patient: NO_PATIENT,
    simulated: header.simulated,
    signals,
    segments,
    warnings,
    decode,
    decimate,
    annotations: () => markerEvents(markers, rateHz, labels),
  };
}
