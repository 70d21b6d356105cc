/** Refits the model of spike candidates on all the public recordings, and rewrites its weights. It is seeded. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/data.ts';
import '../support/kernels.ts';
import { fitModel, measured } from '../support/spikes/fit.ts';
import { lessons } from '../support/spikes/lessons.ts';

const TARGET = join(ROOT, 'src/core/spikes/candidates/fitted.ts');

const model = fitModel(Array.from(lessons(), measured));
const rounded = (_: string, value: unknown) => (typeof value === 'number' ? Number(value.toFixed(4)) : value);
writeFileSync(
  TARGET,
  `/**
 * Written by \`node test/bench/fit-spikes.ts\`. Fitted to public EEG of Jing et al. 2023 (ODC-By), UCL Learn To
 * Discover (CC BY), Detti et al. 2020 (CC BY), van Hees et al. 2018 (CC BY), Zyma et al. 2019 (ODC-By) and Schalk
 * et al. 2004 (ODC-By).
 */
import type { CandidateModel } from './model.ts';

export const FITTED_MODEL: CandidateModel = ${JSON.stringify(model, rounded)};
`,
);
execFileSync(process.execPath, [join(ROOT, 'node_modules/oxfmt/bin/oxfmt'), TARGET]);
