/** Loads other systems' readers when one is first needed, so that opening an EDF does not wait for them. */
import { createRequire } from 'node:module';
import { installedPath } from '../installation.ts';

type VendorSets = typeof import('./vendor-sets.ts');

// Opening is synchronous, so the build makes them an entry that `require` can load. From the source they are imported.
const fromSource = import.meta.env?.PROD ? undefined : await import('./vendor-sets.ts');

export function vendors(): VendorSets {
  return fromSource ?? createRequire(import.meta.url)(installedPath('out', 'main', 'vendors.js'));
}
