/** Refits the weights of `core/patterns/weights.ts` on the public recordings, and prints them. */
import '../support/kernels.ts';
import { scannedCases } from '../support/pattern-cases.ts';
import { examplesOf, fittedModels } from '../support/pattern-fit.ts';

console.log(JSON.stringify(fittedModels((await scannedCases()).map(examplesOf))));
