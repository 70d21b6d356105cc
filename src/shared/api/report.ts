import { z } from 'zod';
import { endpoint } from './endpoint.ts';

const studyId = z.string();
const size = { width: z.number().positive(), height: z.number().positive() };
const stillFigure = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('svg'), svg: z.string(), ...size }),
  z.object({ kind: z.literal('image'), dataUrl: z.string().startsWith('data:image/'), ...size }),
]);

export const reportApi = {
  addFigure: endpoint(
    'report.addFigure',
    z.object({ studyId, title: z.string(), caption: z.string(), figure: stillFigure }),
  ).returns(),
};
