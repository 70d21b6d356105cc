/** Networks of real EEG against NumPy's, and of noise against chance. */
import { readdirSync } from 'node:fs';
import { inlineContext } from '../../src/core/analysis.ts';
import { resampled, withChannels } from '../../src/core/eeg/derived.ts';
import { STANDARD_19 } from '../../src/core/eeg/electrodes.ts';
import { makeChannel, memoryRecording } from '../../src/core/eeg/memory-recording.ts';
import type { Recording } from '../../src/core/eeg/recording.ts';
import { linksOf } from '../../src/core/networks/links.ts';
import { BANDS } from '../../src/core/networks/measures.ts';
import network from '../../src/core/networks/network.analysis.ts';
import { correlation, mean, median } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { openRecording } from '../../src/main/frame/files/open-recording.ts';
import { dataPath, hasData } from '../support/data.ts';
import { figure, hasPeers, peer } from './harness.ts';

async function measure(recording: Recording, name: string) {
  const method = name === 'cc' ? {} : { method: 'wpli', band: name };
  const parameters = network.parameters.parse({ ...method, epochs: 'all', leastSeconds: 60 });
  const { matrix } = await network.run({ recording, parameters, input: { events: [] } }, inlineContext());
  return linksOf(matrix);
}

/** Scatter in NumPy's own null would count against ours, so it draws this many pairs: for a wPLI, all there are. */
const STEADY_PERMUTATIONS = 10_000;

function numpyLinks(name: string, permutations: number, files: string[]): number[][] {
  return peer('network.py', name, String(permutations), ...files)
    .json()
    .map(({ matrix }) => linksOf(matrix));
}

/** Hum of about 20 µV, a little off its nominal frequency, with its own size and phase at each electrode. */
function withHum(recording: Recording, hz: number): Recording {
  const draw = new Random(3);
  const hums = recording.channels.map(({ rateHz }) => ({
    uv: 20 * Math.exp(draw.normal() / 2),
    phase: draw.normal(),
    step: (2 * Math.PI * (hz + 0.05)) / rateHz,
  }));
  return withChannels(recording, recording.channels, (wanted, start, count) =>
    recording.read(wanted, start, count).map((signal, slot) => {
      const { uv, phase, step } = hums[wanted[slot]];
      return signal.map((value, n) => value + uv * Math.sin(phase + step * (start + n)));
    }),
  );
}

const random = new Random(1);
const noise = memoryRecording(
  STANDARD_19.map((name) => makeChannel(name, 200)),
  STANDARD_19.map(() => Float32Array.from({ length: 600 * 200 }, () => 10 * random.normal())),
);
for (const name of ['cc', ...BANDS]) {
  const share = 100 * mean(await measure(noise, name));
  figure(`Independent channels, ${name}: significant epochs`, share, '%', { atLeast: 4, atMost: 6 });
}

if (hasData && hasPeers()) {
  const files = readdirSync(dataPath('healthy'))
    .filter((name) => name.endsWith('.edf'))
    .map((name) => dataPath('healthy', name));
  for (const name of ['cc', ...BANDS]) {
    const people = name === 'cc' ? files : files.slice(0, 10);
    const ours = await Promise.all(people.map((path) => measure(openRecording({ path }), name)));
    const [steady, usual] = [STEADY_PERMUTATIONS, 1000].map((count) => numpyLinks(name, count, people));
    const between = (a: number[][], b: number[][]) => a.map((links, index) => correlation(links, b[index]));
    const agreement = between(ours, steady);
    figure(`Against NumPy, ${name}, ${people.length} people: median r`, median(agreement), '', {
      atLeast: 0.95,
    });
    figure('  lowest r', Math.min(...agreement), '', { atLeast: 0.95 });
    figure('  median r when NumPy draws 1,000 pairs', median(between(ours, usual)));
    figure('  median r of that NumPy with the steady one', median(between(usual, steady)));
  }
  for (const hz of [50, 60]) {
    const agreement: number[] = [];
    for (const path of files.slice(0, 10)) {
      const clean = resampled(openRecording({ path }), 256);
      agreement.push(correlation(await measure(clean, 'cc'), await measure(withHum(clean, hz), 'cc')));
    }
    figure(`With ${hz} Hz hum against without, cc, 10 people: lowest r`, Math.min(...agreement), '', {
      atLeast: 0.95,
    });
  }
}
