import { butterworth, type Sections } from '../dsp/filter-design.ts';
import { filtered } from '../eeg/derived.ts';
import { STANDARD_19 } from '../eeg/electrodes.ts';
import { LABELS } from '../eeg/events.ts';
import { Random } from '../stats/random.ts';
import { everydayArtefacts } from './artefacts.ts';
import { background } from './background.ts';
import { heartbeatTimes, heartSources } from './heart.ts';
import { planted, randomTimes, type Simulation } from './plant.ts';
import { simulatedChannels, simulationOf } from './routine.ts';
import { paroxysm, slowSpikeWave, spindle } from './sleep-patterns.ts';

export interface SleepOptions {
  seconds: number;
  seed: number;
  rateHz?: number;
  /** Set this and the next to 0 for a healthy sleeper. The three rates may add up to 13 a minute. */
  gpfaPerMinute?: number;
  spikeWavePerMinute?: number;
  spindlesPerMinute?: number;
}

/** Longer than any of the patterns, so that none overlap. */
const APART_SECONDS = 4.5;
const SLEEP_BACKGROUND = { aperiodicUv: 34, alphaUv: 0, betaUv: 0 };
const SLEEP_ARTEFACTS = { blinksPerMinute: 0, musclePerMinute: 0.3, popsPerMinute: 0.2 };

/** A shelf that keeps delta and damps what is faster, since the spectrum falls more steeply in sleep. */
function sleepTilt(rateHz: number): Sections {
  const [[b0, b1, , a1]] = butterworth(1, { highHz: 5 }, rateHz);
  const shelf = 0.28;
  return [[shelf + (1 - shelf) * b0, shelf * a1 + (1 - shelf) * b1, 0, a1, 0]];
}

/** Stage 2 sleep with GPFA, slow spike-and-wave and spindles, of any length, worked out as it is read. */
export function lennoxGastautEeg(options: SleepOptions): Simulation {
  const {
    seconds,
    seed,
    rateHz = 200,
    gpfaPerMinute = 2.5,
    spikeWavePerMinute = 2,
    spindlesPerMinute = 3,
  } = options;
  const channels = simulatedChannels(STANDARD_19, rateHz, true);
  const [heart, artefacts, patterns] = [1, 2, 3].map((stream) => new Random(seed, stream));
  const quiet = planted(
    filtered(background(channels, { seconds, seed, ...SLEEP_BACKGROUND }), sleepTilt),
    heartSources(channels, heartbeatTimes(seconds, heart)),
  );
  const perMinute = gpfaPerMinute + spikeWavePerMinute + spindlesPerMinute;
  const plantings = randomTimes(seconds, perMinute, patterns, APART_SECONDS).map((onset) => {
    const draw = patterns.between(0, perMinute) - gpfaPerMinute;
    const pattern = draw < 0 ? paroxysm : draw < spikeWavePerMinute ? slowSpikeWave : spindle;
    return pattern(channels, onset, patterns);
  });
  const asleep = { event: { onset: 0, duration: seconds, label: LABELS.sleep }, sources: [] };
  return simulationOf(quiet, [asleep, ...everydayArtefacts(quiet, artefacts, SLEEP_ARTEFACTS), ...plantings]);
}
