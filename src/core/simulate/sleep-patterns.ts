/** What the sleep of a child with Lennox-Gastaut syndrome holds, ready to plant. */
import { electrodePosition, radiansBetween } from '../eeg/electrodes.ts';
import { LABELS } from '../eeg/events.ts';
import type { Channel } from '../eeg/recording.ts';
import type { Random } from '../stats/random.ts';
import { channelField } from '../eeg/head-model.ts';
import type { Planting, PlantedWave } from './plant.ts';
import { rhythmicBurst, spikeWave, throughKnots } from './waveforms.ts';

/** A field that is largest at an electrode and falls towards `floor` of that over about `widthRadians`. */
function wideField(
  channels: readonly Channel[],
  electrode: string,
  peakUv: number,
  widthRadians: number,
  floor: number,
): number[] {
  const centre = electrodePosition(electrode)!;
  return channelField(
    channels,
    (place) =>
      peakUv * (floor + (1 - floor) * Math.exp(-((radiansBetween(centre, place) / widthRadians) ** 2))),
  );
}

/** GPFA: an abrupt, bifrontal run of sharp fast waves that slows a little, on a slow wave. */
export function paroxysm(
  channels: readonly Channel[],
  onset: number,
  random: Random,
  typicalUv = 85,
): Planting {
  const seconds = 0.6 + 2.2 * random.next() ** 1.5;
  const hz = random.between(13, 20);
  const sizeUv = typicalUv * random.between(0.75, 1.3);
  const front = wideField(channels, 'AFz', sizeUv, 1.3, 0.25);
  const back = wideField(channels, 'Pz', 0.3 * sizeUv, 1.3, 0.1);
  const harmonic = (multiple: number, phaseRadians: number, fieldUv: number[]): PlantedWave => ({
    onset,
    fieldUv,
    waveform: rhythmicBurst({
      hz: multiple * hz,
      endHz: 0.88 * multiple * hz,
      seconds,
      phaseRadians,
      rampSeconds: 0.05,
    }),
  });
  const slowWave = throughKnots([
    [0, 0],
    [0.25, -0.7],
    [seconds, 0.1],
    [seconds + 0.25, -0.8],
    [seconds + 0.7, 0],
  ]);
  return {
    event: { onset, duration: seconds, label: LABELS.gpfa },
    sources: [
      harmonic(1, 0, front),
      harmonic(1, -1.2, back),
      harmonic(
        2,
        Math.PI / 2,
        front.map((uv) => 0.28 * uv),
      ),
      { onset, waveform: slowWave, fieldUv: front },
    ],
  };
}

/** A generalised train of sharp waves and slow waves at 1.5 to 2.5 Hz. */
export function slowSpikeWave(channels: readonly Channel[], onset: number, random: Random): Planting {
  const periodSeconds = 1 / random.between(1.6, 2.3);
  const field = wideField(channels, 'Fz', random.between(110, 170), 1.3, 0.25);
  const sources = Array.from({ length: 3 + random.below(4) }, (_, cycle) => {
    const size = random.between(0.8, 1.15);
    return {
      onset: onset + 0.08 + periodSeconds * (cycle + 0.04 * random.normal()),
      waveform: spikeWave({ widthSeconds: 0.1, slowWave: 0.9, slowWaveSeconds: 0.75 * periodSeconds }),
      fieldUv: field.map((uv) => size * uv),
    };
  });
  return {
    event: { onset, duration: sources.length * periodSeconds, label: 'slow spike-and-wave' },
    sources,
  };
}

/** A waxing and waning sigma rhythm: slower and frontal, or faster and central. */
export function spindle(
  channels: readonly Channel[],
  onset: number,
  random: Random,
  typicalUv = 36,
): Planting {
  const seconds = random.between(1, 1.9);
  const [electrode, hz] =
    random.next() < 0.3 ? ['FCz', random.between(11.8, 12.8)] : ['Cz', random.between(13, 14.5)];
  const fieldUv = wideField(channels, electrode, typicalUv * random.between(0.8, 1.25), 0.95, 0.1);
  return {
    event: { onset, duration: seconds, label: LABELS.spindle },
    sources: [{ onset, waveform: rhythmicBurst({ hz, endHz: hz - 0.6, seconds }), fieldUv }],
  };
}
