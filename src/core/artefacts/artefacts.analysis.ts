/** Muscle, eye, electrode and movement artefacts and flat stretches, by channel. */
import { z } from 'zod';
import { defineAnalysis } from '../analysis.ts';
import { mapArtefacts } from './find-artefacts.ts';

/** Its result is what the program finds. Marks are applied where it is read, so that a new one needs no new run. */
export default defineAnalysis({
  name: 'artefacts',
  title: 'Artefacts',
  version: 1,
  parameters: z.object({}),
  run: ({ recording }, context) => mapArtefacts(recording, context),
});
