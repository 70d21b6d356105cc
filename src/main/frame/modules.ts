type LazyModules<T> = Record<string, () => Promise<T>>;

/** Keys the result of `import.meta.glob` by each file's name up to its first dot. */
export function byFileName<T>(modules: Record<string, T>): Map<string, T> {
  return new Map(
    Object.entries(modules).map(([path, module]) => [path.split('/').at(-1)!.split('.')[0], module]),
  );
}

/** Loads the module of that name and no other, which keeps start-up quick. */
export function loaderOf<T>(kind: string, modules: LazyModules<T>): (name: string) => Promise<T> {
  const loaders = byFileName(modules);
  return async (name) => {
    const load = loaders.get(name);
    if (!load) throw new Error(`There is no ${kind} named ${name}.`);
    return load();
  };
}
