// Zod would try `new Function` as it builds schemas, which the content security policy forbids. It takes its settings
// from here whenever it comes to be loaded.
Object.assign(globalThis, { __zod_globalConfig: { jitless: true } });
