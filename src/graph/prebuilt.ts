/*
 * Node takes most of a second to load the several hundred modules of a command one by one, and each
 * thread would pay that again. So the build also joins them into one script, and has V8 compile it
 * (scripts/prebuild.js). Code in that script goes on naming modules by their own URLs, and the script
 * says here what stands in for each. Without it, as in a program that uses the library, this is empty.
 */
import type { ModuleFacts } from './cache/module-facts.js';

export const prebuilt = {
  /** How to get at each module that is loaded by its URL, as a stage is. */
  loaders: new Map<string, () => Promise<Record<string, unknown>>>(),
  /** The URL of a small module that leads into the script, for each program and each package that a user's stage may borrow. */
  entries: new Map<string, string>(),
  /** What a cache key needs to know of each module, by its URL. */
  readFacts: (): [url: string, facts: ModuleFacts][] => [],
  /** The checked content of each shipped pipeline file, as JSON, by the hash of its text. */
  yaml: new Map<string, string>(),
  /** The versions of the packages in the script, which need not be those that are installed. */
  versions: new Map<string, string>(),
};

/** The URL from which to load one of our modules that a thread or a job starts with. */
export function entryPoint(url: URL): string {
  return prebuilt.entries.get(url.href) ?? url.href;
}
