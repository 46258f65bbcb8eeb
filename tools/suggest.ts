import { closestMatch } from 'leven';

/** A name without its letter case and separators, so that `Range_Metres` is `rangeMetres`. */
export function fold(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

/** The name that `typed` spells, if it differs from one in no more than `fold` removes. */
export function recognise(typed: string, names: readonly string[]): string | undefined {
  const folded = fold(typed);
  return names.find((name: string): boolean => fold(name) === folded);
}

/** The name that `typed` probably stands for: a slip of the keys, or a longer or shorter form (`range`). */
export function nearest(typed: string, names: readonly string[]): string | undefined {
  const folded = fold(typed);
  const candidates = names.map(fold);
  const match =
    closestMatch(folded, candidates, { maxDistance: folded.length < 4 ? 1 : folded.length < 9 ? 2 : 3 }) ??
    candidates.find(
      (name: string): boolean =>
        Math.min(name.length, folded.length) > 2 && (name.includes(folded) || folded.startsWith(name)),
    );
  return match === undefined ? undefined : names[candidates.indexOf(match)];
}

/** The end of a message about a name that is not one of `names`. */
export function suggest(typed: unknown, names: readonly string[]): string {
  const match = typeof typed === 'string' ? nearest(typed, names) : undefined;
  return `${match === undefined ? '' : `Did you mean "${match}"? `}Choose from: ${names.join(', ')}.`;
}
