/** Who is at work. A reader belongs to a window, so the name comes with each call and stays with all that it starts. */
import { AsyncLocalStorage } from 'node:async_hooks';
import { userInfo } from 'node:os';

const caller = new AsyncLocalStorage<string | undefined>();

/** An empty name is a window whose reader has given none; undefined is a caller that is no window. */
export function asReader<T>(name: string | undefined, work: () => T): T {
  return caller.run(name, work);
}

export function callingReader(): string | undefined {
  return caller.getStore();
}

export function systemAccount(): string {
  try {
    return userInfo().username;
  } catch {
    // Some containers run under a number that has no account.
    return 'reader';
  }
}
