export function K(name: string, value: number): number {
  return Number(process.env[name] ?? value);
}
