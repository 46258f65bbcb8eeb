/** What `replace` and `replaceAll` put in the place of each match. */
import { toText } from '../language/convert.js';
import { appendAll } from '../language/iterate.js';
import { peek, take } from '../language/parse-number.js';

/** The matched text, and then each group's. */
export interface Match extends Array<string | undefined> {
  index: number;
  input?: string;
  groups?: Record<string, string | undefined>;
}

/** Fills in `$&`, `$1` and their like. */
function fillTemplate(template: string, match: Match, text: string): string {
  const reader = { text: template, at: 0 };
  let result = '';
  for (let at = searchText(template, '$', 0); at >= 0; at = searchText(template, '$', reader.at)) {
    result += cutText(template, reader.at, at);
    reader.at = at + 1;
    let group = peek(reader) - 48;
    const nameEnd = match.groups !== undefined && peek(reader) === 60 ? searchText(template, '>', at) : -1;
    if (take(reader, '&')) result += match[0]!;
    else if (take(reader, '`')) result += cutText(text, 0, match.index);
    else if (take(reader, "'")) result += cutText(text, match.index + match[0]!.length, text.length);
    else if (nameEnd >= 0) {
      result += match.groups![cutText(template, at + 2, nameEnd)] ?? '';
      reader.at = nameEnd + 1;
    } else if (group >= 0 && group <= 9) {
      reader.at++;
      const second = peek(reader) - 48;
      if (second >= 0 && second <= 9 && group * 10 + second < match.length) {
        group = group * 10 + second;
        reader.at++;
      }
      result += group > 0 && group < match.length ? (match[group] ?? '') : cutText(template, at, reader.at);
    } else {
      take(reader, '$');
      result += '$';
    }
  }
  return result + cutText(template, reader.at, template.length);
}

export function replaceMatches(text: string, matches: Match[], replacement: unknown): string {
  let result = '';
  let from = 0;
  for (let i = 0; i < matches.length; i++) {
    const match = matches[i];
    result += cutText(text, from, match.index);
    from = match.index + match[0]!.length;
    if (typeof replacement === 'function') {
      const given = appendAll(appendAll<unknown>([], match), [match.index, text]);
      if (match.groups !== undefined) append(given, match.groups);
      result += toText(applyFunction(replacement, undefined, given));
    } else result += fillTemplate(toText(replacement), match, text);
  }
  return result + cutText(text, from, text.length);
}
