import { lazy, type LazyExoticComponent, type ReactElement } from 'react';

type Panel = () => ReactElement | null;

const { promise: firstPage, resolve } = Promise.withResolvers<void>();

/** Called once a page has been painted, or has failed. */
export function releasePanels(): void {
  // A frame later, that page is on the screen.
  requestAnimationFrame(() => setTimeout(resolve));
}

/** A panel whose code is neither fetched nor compiled until the reader has some EEG to look at. */
export function afterFirstPage(load: () => Promise<Panel>): LazyExoticComponent<Panel> {
  return lazy(async () => ({ default: await firstPage.then(load) }));
}
