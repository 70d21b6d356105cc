import type { ByteSource } from '../bytes.ts';
import { addSeconds } from '../local-time.ts';
import { checkLimit, type StoredRecording, type StoredSegment } from '../stored.ts';
import { asciiData } from './ascii.ts';
import { binaryData } from './binary.ts';
import type { BrainVisionHeader } from './header.ts';
import { isNewSegment, type Marker, markerEvents, readMarkers } from './markers.ts';

/** Each `New Segment` is a break. The format numbers its samples straight through, so a break takes no time. */
function segmentsOf(breaks: readonly Marker[], samples: number, rateHz: number): StoredSegment[] {
  const starts = [...new Set([0, ...breaks.map(({ sample }) => Math.round(sample))])].filter(
    (start) => start < samples,
  );
  return starts.map((start, index) => ({
    onset: start / rateHz,
    duration: ((starts[index + 1] ?? samples) - start) / rateHz,
    storedSeconds: start / rateHz,
  }));
}

export function readBrainVision(
  header: BrainVisionHeader,
  data: ByteSource,
  markerFile: ByteSource | undefined,
): StoredRecording {
  const { layout, rateHz, signals, declaredSamples } = header;
  const { markers, warnings: markerWarnings } = markerFile
    ? readMarkers(markerFile)
    : { markers: [], warnings: [] };
  const warnings = [...header.warnings, ...markerWarnings];
  const { samples, decode } =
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
  const segments = segmentsOf(breaks, samples, rateHz);
  if (segments.length > 1) {
    warnings.push(
      `The recording is in ${segments.length} segments, shown end to end. Clock times after the first break leave out the pauses.`,
    );
  }
  const [first] = breaks;
  const labels = signals.map(({ label }) => label);
  return {
    name: header.name,
    format: 'BrainVision',
    startTime: first?.time && first.sample <= samples ? addSeconds(first.time, -first.sample / rateHz) : null,
    patient: { name: null, code: null, sex: null, birthDate: null },
    simulated: header.simulated,
    signals,
    segments,
    warnings,
    decode,
    annotations: () => markerEvents(markers, rateHz, labels),
  };
}
