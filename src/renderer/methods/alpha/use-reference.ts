import { type ListedReference, referencesApi, STARTER_ID } from '../../../shared/alpha/references-api.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { useLoaded } from '../../state/api.ts';
import { useSetting } from '../../state/settings.ts';

/** The library's references, and the one that new scores use. */
export function useReference(): {
  references: ListedReference[];
  chosen: ListedReference;
  choose(id: string): void;
} {
  const references = useLoaded(referencesApi.list, undefined);
  const [id, choose] = useSetting(LIBRARY, 'alpha.reference', STARTER_ID);
  return { references, chosen: references.find((listed) => listed.id === id) ?? references[0], choose };
}
