import type { Reference } from '../../../core/alpha/reference.ts';
import { STARTER_ID } from '../../../shared/alpha/references-api.ts';
import { starterReference } from '../../frame/files/reference-files.ts';
import type { Library } from '../../frame/studies/library.ts';

export const REFERENCE_KIND = 'reference';

/** The starter, then the laboratory's own. */
export function referencesOf({ laboratoryItems }: Library): { id: string; reference: Reference }[] {
  return [
    { id: STARTER_ID, reference: starterReference() },
    ...laboratoryItems.list<Reference>(REFERENCE_KIND).map(({ id, content }) => ({ id, reference: content })),
  ];
}
