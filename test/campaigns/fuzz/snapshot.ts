import { isColumn } from '../../support/strict.js';

/** Notes all that `root` can reach, but for what closures hide. Returns the function that puts it all back. */
export function snapshot(root: object): () => void {
  const steps: (() => void)[] = [];
  const seen = new Set<object>();
  const visit = (part: unknown) => {
    if (typeof part !== 'object' || part === null || seen.has(part)) return;
    seen.add(part);
    if (isColumn(part)) {
      const saved = part.slice();
      steps.push(() => part.set(saved));
    } else if (Array.isArray(part)) {
      const saved: unknown[] = part.slice();
      steps.push(() => void part.splice(0, part.length, ...saved));
      saved.forEach(visit);
    } else if (part instanceof Map) {
      const saved = new Map<unknown, unknown>(part);
      steps.push(() => (part.clear(), saved.forEach((value, key) => part.set(key, value))));
    } else if (part instanceof Set) {
      const saved = new Set<unknown>(part);
      steps.push(() => (part.clear(), saved.forEach((value) => part.add(value))));
    } else {
      const saved = { ...part };
      steps.push(() => Object.assign(part, saved));
      Object.values(saved).forEach(visit);
    }
  };
  visit(root);
  return () => steps.forEach((step) => step());
}
