/**
 * Runs a task, perhaps on another thread. Arguments and result are plain data, and are copied, except
 * for typed arrays in shared memory.
 */
export type Spawn = <A extends unknown[], R>(task: (...args: A) => R, ...args: A) => Promise<R>;
