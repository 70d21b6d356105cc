/** What the BIDS sidecars of a BOLD run say. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../core/errors.ts';
import { decodeText } from '../../../core/formats/text.ts';

const sidecarSchema = z.object({
  RepetitionTime: z.coerce.number().positive().optional(),
  EchoTime: z.number().positive().optional().catch(undefined),
  SliceTiming: z.array(z.number().min(0)).optional(),
  SliceEncodingDirection: z
    .string()
    .regex(/^[ijk]-?$/)
    .optional(),
});
export type Sidecar = z.output<typeof sidecarSchema>;

/** That of a folder of volumes: the only one in it, or its namesake beside it. */
export function folderSidecars(folder: string): string[] {
  const inside = readdirSync(folder).filter((name) => /\.json$/i.test(name));
  return inside.length === 1 ? [join(folder, inside[0])] : [`${folder}.json`].filter(existsSync);
}

/** A key of a later file overrules the same key of an earlier one. */
export function readSidecars(paths: readonly string[]): Sidecar {
  return Object.assign({}, ...paths.map(readSidecar));
}

function readSidecar(path: string): Sidecar {
  let content: unknown;
  try {
    content = JSON.parse(decodeText(readFileSync(path)).text);
  } catch {
    throw new InputError(
      `${basename(path)} cannot be read as JSON. Mend it, or move it away from the images.`,
    );
  }
  const { data, error } = sidecarSchema.safeParse(content);
  if (error)
    throw new InputError(`${basename(path)} has an unusable ${String(error.issues[0].path[0] ?? 'layout')}.`);
  return data;
}
