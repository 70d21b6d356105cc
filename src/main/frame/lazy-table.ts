/** Modules by name. Only the one that is asked for is loaded, which keeps start-up quick. */
export type LazyTable<T> = Record<string, () => Promise<{ default: T }>>;

export async function loadFrom<T>(table: LazyTable<T>, name: string): Promise<T> {
  if (!Object.hasOwn(table, name)) throw new Error(`There is nothing named ${name} to run.`);
  return (await table[name]()).default;
}
