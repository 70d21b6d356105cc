import type { Page } from '../../../../core/review/page.ts';

const PAGES_KEPT = 8;

/**
 * Fetches pages one at a time, always the most wanted that is missing. There is no queue: a page that the
 * reader has already left is never asked for.
 */
export class PageCache<Request extends object> {
  private readonly pages = new Map<string, Page | Error>();
  private readonly listeners = new Set<() => void>();
  private readonly fetchPage: (request: Request) => Promise<Page>;
  private wanted: readonly Request[] = [];
  private isFetching = false;

  constructor(fetchPage: (request: Request) => Promise<Page>) {
    this.fetchPage = fetchPage;
  }

  get(request: Request): Page | Error | undefined {
    return this.pages.get(JSON.stringify(request));
  }

  /** The page to show, then those likely to follow it. Replaces whatever was wanted before. */
  want(requests: readonly Request[]): void {
    this.wanted = requests;
    // A failure, such as a file on a drive that was away, is tried again when the reader comes back to it.
    const keys = this.wantedKeys();
    for (const [key, page] of this.pages)
      if (page instanceof Error && !keys.includes(key)) this.pages.delete(key);
    if (!this.isFetching) void this.fetchWanted();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  private async fetchWanted(): Promise<void> {
    this.isFetching = true;
    for (let next = this.missing(); next; next = this.missing()) {
      this.pages.set(JSON.stringify(next), await this.fetchPage(next).catch((error: Error) => error));
      this.dropOldest();
      for (const listener of this.listeners) listener();
    }
    this.isFetching = false;
  }

  private missing(): Request | undefined {
    return this.wanted.find((request) => !this.get(request));
  }

  private wantedKeys(): string[] {
    return this.wanted.map((request) => JSON.stringify(request));
  }

  private dropOldest(): void {
    const wanted = this.wantedKeys();
    for (const key of this.pages.keys()) {
      if (this.pages.size > PAGES_KEPT && !wanted.includes(key)) this.pages.delete(key);
    }
  }
}
