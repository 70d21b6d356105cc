/** Networks of real EEG against NumPy's, and of noise against chance. */
import { readdirSync } from 'node:fs';
import { inlineContext } from '../../src/core/analysis.ts';
import { STANDARD_19 } from '../../src/core/eeg/electrodes.ts';
import { makeChannel, memoryRecording } from '../../src/core/eeg/memory-recording.ts';
import type { Recording } from '../../src/core/eeg/recording.ts';
import { linksOf } from '../../src/core/networks/links.ts';
import { BANDS } from '../../src/core/networks/measures.ts';
import network from '../../src/core/networks/network.analysis.ts';
import { correlation, mean, median } from '../../src/core/stats/descriptive.ts';
import { Random } from '../../src/core/stats/random.ts';
import { openRecording } from '../../src/main/files/open-recording.ts';
import { dataPath, hasData } from '../support/data.ts';
import { figure, hasPeers, peer } from './harness.ts';

function measure(recording: Recording, name: string, permutations = 1000) {
  const method = name === 'cc' ? {} : { method: 'wpli', band: name };
  const parameters = network.parameters.parse({ ...method, epochs: 'all', permutations, leastSeconds: 60 });
  return network.run({ recording, parameters, input: { events: [] } }, inlineContext());
}

/** The two draw their nulls independently, so their agreement is limited by the number of permutations. */
async function agreement(name: string, permutations: number, files: string[]) {
  const theirs = peer('network.py', name, String(permutations), ...files).json();
  const results = await Promise.all(
    files.map((path) => measure(openRecording({ path }), name, permutations)),
  );
  return results.map(({ matrix }, index) => correlation(linksOf(matrix), linksOf(theirs[index].matrix)));
}

const random = new Random(1);
const noise = memoryRecording(
  STANDARD_19.map((name) => makeChannel(name, 200)),
  STANDARD_19.map(() => Float32Array.from({ length: 600 * 200 }, () => 10 * random.normal())),
);
for (const name of ['cc', ...BANDS]) {
  const share = 100 * mean(linksOf((await measure(noise, name)).matrix));
  figure(`Independent channels, ${name}: significant epochs`, share, '%', { atLeast: 4, atMost: 6 });
}

if (hasData && hasPeers()) {
  const files = readdirSync(dataPath('healthy'))
    .filter((name) => name.endsWith('.edf'))
    .map((name) => dataPath('healthy', name));
  const cc = await agreement('cc', 1000, files);
  figure(`Against NumPy, cc, ${files.length} people, 1,000 permutations: median r`, median(cc), '', {
    atLeast: 0.95,
  });
  figure('  lowest r', Math.min(...cc));
  figure('  people with r under 0.95', cc.filter((r) => r < 0.95).length);
  const worst = await agreement('cc', 10_000, [files[cc.indexOf(Math.min(...cc))]]);
  figure('  the lowest again, with 10,000 permutations', worst[0], '', { atLeast: 0.95 });
  for (const band of BANDS) {
    const [[few], [many]] = await Promise.all(
      [1000, 10_000].map((count) => agreement(band, count, [files[0]])),
    );
    figure(`Against NumPy, ${band} wPLI, the first person, 1,000 permutations: r`, few);
    figure('  with 10,000 permutations', many, '', { atLeast: 0.95 });
  }
}
