const KEPT_FOR_MS = 1000;

/**
 * What a thread keeps by name from one task to the next, because it is slow to make. It is let go soon
 * after its last use, since it may hold most of the memory.
 */
export class Kept<T> {
  /** From the least recently used. */
  private readonly items = new Map<string, T>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly most: number) {}

  has(name: string): boolean {
    return this.items.has(name);
  }

  get(name: string, make: () => T): T {
    const { items } = this;
    const item = items.get(name) ?? make();
    items.delete(name);
    items.set(name, item);
    for (const oldest of items.keys()) if (items.size > this.most) items.delete(oldest);
    this.timer ??= setTimeout(() => items.clear(), KEPT_FOR_MS).unref();
    // The wait starts after the caller's work, which may take longer than it.
    queueMicrotask(() => this.timer?.refresh());
    return item;
  }
}
