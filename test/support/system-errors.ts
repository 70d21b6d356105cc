import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

/** Has a call of `node:fs` fail in this thread as the system would, for as long as `applies` says. */
export function failing(name: string, code: string, applies: (...values) => boolean) {
  const real = fs[name];
  fs[name] = (...values) => {
    if (!applies(...values)) return real(...values);
    throw Object.assign(new Error(`${code}: injected`), {
      code,
      syscall: name.replace('Sync', ''),
      path: values[0],
    });
  };
  syncBuiltinESMExports();
  return {
    [Symbol.dispose]() {
      fs[name] = real;
      syncBuiltinESMExports();
    },
  };
}
