/** Turns what a schema finds into one sentence that names the place, the value and the fix. */
import type { z } from 'zod';
import { InputError, count, quote } from '../../input-error.js';
import { suggest } from '../../suggest.js';

export type Path = readonly PropertyKey[];
/** The start of a message about a value: its file, its line and its name. It may be slow, so call it only to fail. */
export type Place = (path: Path) => string;

type Issue = z.core.$ZodIssue;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text in double quotes',
  boolean: 'true or false',
  array: 'a list in [ ]',
  tuple: 'a pair like [0, 1]',
  object: 'an object in { }',
};

export function within(place: Place, ...prefix: Path): Place {
  return (path: Path): string => place([...prefix, ...path]);
}

/** The error for a value that breaks `rule`, which reads on from "but". */
export function refusal(where: string, value: unknown, rule: string): InputError {
  return new InputError(`${where} is ${quote(value)}, but ${rule}.`);
}

export function check<Schema extends z.ZodType>(schema: Schema, value: unknown, place: Place): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const issue = firstCause(result.error.issues);
  throw explain(issue, valueAt(value, issue.path), within(place, ...issue.path));
}

/** A misspelt key also shows as a missing one, and is the better thing to hear about. */
function firstCause(issues: readonly Issue[]): Issue {
  const issue = issues.find((each: Issue): boolean => each.code === 'unrecognized_keys') ?? issues[0];
  if (issue.code !== 'invalid_union') return issue;
  const meant = issue.errors.find(
    ([first]: Issue[]): boolean => first.code !== 'invalid_type' || first.path.length > 0,
  );
  if (meant === undefined) return issue;
  const cause = firstCause(meant);
  return { ...cause, path: [...issue.path, ...cause.path] };
}

function valueAt(root: unknown, path: Path): unknown {
  let value = root;
  for (const step of path) value = (value as Record<PropertyKey, unknown> | undefined)?.[step];
  return value;
}

function explain(issue: Issue, value: unknown, place: Place): InputError {
  if (issue.code === 'unrecognized_keys') {
    return new InputError(`${place([issue.keys[0]])} is not a known key. ${issue.message}`);
  }
  const choices = choicesOf(issue);
  if (choices !== undefined) {
    const fault = value === undefined ? 'missing' : `${quote(value)}, which is not known`;
    return new InputError(`${place([])} is ${fault}. ${suggest(value, choices)}`);
  }
  if (value === undefined) return new InputError(`${place([])} is missing: ${ruleOf(issue, value)}.`);
  return refusal(place([]), value, ruleOf(issue, value));
}

function choicesOf(issue: Issue): string[] | undefined {
  if (issue.code === 'invalid_value') return issue.values.map(String);
  if (issue.code === 'invalid_union' && 'options' in issue) return issue.options?.map(String);
  return undefined;
}

function ruleOf(issue: Issue, value: unknown): string {
  const entries = Array.isArray(value);
  switch (issue.code) {
    case 'invalid_type': {
      const quoted = typeof value === 'string' && /^(-?[\d.]+|true|false)$/.test(value);
      return `it must be ${TYPE_NAMES[issue.expected]}${quoted ? ', without quotes' : ''}`;
    }
    case 'too_big': {
      const most = count(Number(issue.maximum));
      return entries ? `its length, ${count(value.length)}, may be at most ${most}` : `the limit is ${most}`;
    }
    case 'too_small': {
      const least = `${issue.inclusive === false ? 'more than' : 'at least'} ${count(Number(issue.minimum))}`;
      return `${typeof value === 'number' ? 'it' : 'its length'} must be ${least}`;
    }
    default:
      return issue.message;
  }
}
