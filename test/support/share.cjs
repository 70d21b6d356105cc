// Loaded into every thread, this makes the folder INTERICTAL_SHARE behave as a network share. Files beside it steer it:
// with `<share>.silent` every call hangs, and with `<share>.down` it fails and open handles die for good.
// Each call waits INTERICTAL_SHARE_MS, and any made by the main thread is listed in `<share>.main`.
const fs = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const share = process.env.INTERICTAL_SHARE;
const { existsSync, appendFileSync } = fs;
const handles = new Map();
const wait = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

for (const name of 'exists stat lstat open read readFile readdir fstat close'.split(' ')) {
  const real = fs[`${name}Sync`];
  fs[`${name}Sync`] = (target, ...rest) => {
    if (!handles.has(target) && !String(target).startsWith(share + require('node:path').sep))
      return real(target, ...rest);
    if (isMainThread) appendFileSync(`${share}.main`, `${name} ${target}\n`);
    wait(Number(process.env.INTERICTAL_SHARE_MS ?? 0));
    while (existsSync(`${share}.silent`)) wait(20);
    const isDown = existsSync(`${share}.down`);
    if (isDown) for (const handle of handles.keys()) handles.set(handle, 'dead');
    if (name === 'close') handles.delete(target);
    else if (isDown || handles.get(target) === 'dead') {
      if (name === 'exists') return false;
      throw Object.assign(new Error('EIO: injected'), { code: 'EIO', syscall: name });
    }
    const result = real(target, ...rest);
    if (name === 'open') handles.set(result, 'alive');
    return result;
  };
}
require('node:module').syncBuiltinESMExports();
