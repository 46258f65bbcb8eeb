/** Finds a piece of code in a file by its tokens, so that other names and another layout do not hide it. */
import ts from 'typescript';

interface Token {
  readonly text: string;
  readonly isName: boolean;
  readonly start: number;
  readonly end: number;
}

function tokensOf(code: string): Token[] {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, code);
  const tokens: Token[] = [];
  while (scanner.scan() !== ts.SyntaxKind.EndOfFileToken) {
    const [text, start, end] = [scanner.getTokenText(), scanner.getTokenStart(), scanner.getTokenEnd()];
    tokens.push({ text, isName: scanner.isIdentifier(), start, end });
  }
  return tokens;
}

/** Each place that has the tokens of `wanted` but for its names, with how many of those are the same. */
function placesOf(wanted: Token[], tokens: Token[]) {
  return tokens.flatMap((_, at) => {
    const found = tokens.slice(at, at + wanted.length);
    const fits = (one: Token, i: number) => (one.isName ? found[i]?.isName : found[i]?.text === one.text);
    const sameNames = wanted.filter((one, i) => one.isName && found[i]?.text === one.text).length;
    return wanted.every(fits) ? [{ found, sameNames }] : [];
  });
}

/**
 * `source` with `broken` in the place of `text`, under the names that are there now. Undefined unless one place fits
 * better than any other, and has kept at least half of the names.
 */
export function applyEdit(source: string, text: string, broken: string): string | undefined {
  const wanted = tokensOf(text);
  const [best, next] = placesOf(wanted, tokensOf(source)).sort((a, b) => b.sameNames - a.sameNames);
  const names = wanted.filter(({ isName }) => isName).length;
  if (best === undefined || best.sameNames === next?.sameNames || best.sameNames < Math.floor(names / 2))
    return undefined;
  const renamed = new Map(wanted.map((one, i) => [one.text, best.found[i].text]));
  const edit = broken.replace(/[A-Za-z_]\w*/g, (name) => renamed.get(name) ?? name);
  return `${source.slice(0, best.found[0].start)} ${edit}${source.slice(best.found.at(-1)!.end)}`;
}
