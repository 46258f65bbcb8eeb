/** The header of the generated C: what it offers, and what it needs. */
import type { Parameter, Signature } from './boundary.js';
import { comment, numberLiteral, typeOf } from './spelling.js';
import type { Unit } from './unit.js';

export const HEADER_FILE = 'levee_core.h';
export const START_FUNCTION = 'leveeCoreStart';
export const NOTICE = '/* Generated from the TypeScript of Levee. To change it, change that and build again. */';

export function prototype(result: string, name: string, parameters: readonly string[]): string {
  return `${result} ${name}(${parameters.join(', ') || 'void'})`;
}

function declare(name: string, { parameters, result, comment: words }: Signature): string {
  const list = parameters.map((one: Parameter): string => `${typeOf(one.shape)} ${one.name}`);
  const line =
    result === 'text'
      ? prototype('int32_t', name, [...list, 'LeveeBytes into'])
      : prototype(typeOf(result), name, list);
  return `${comment(words)}${line};`;
}

function define([name, value]: [string, number]): string {
  const words = name.replaceAll(/([a-z\d])([A-Z])/g, '$1_$2').toUpperCase();
  return `#define LEVEE_${words} ${value < 0 ? `(${numberLiteral(value)})` : numberLiteral(value)}`;
}

export function printHeader({ boundary }: Unit, constants: ReadonlyMap<string, number>): string {
  const declareAll = (functions: ReadonlyMap<string, Signature>): string =>
    [...functions].map(([name, signature]: [string, Signature]): string => declare(name, signature)).join('\n');
  return `${NOTICE}
#ifndef LEVEE_CORE_H
#define LEVEE_CORE_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct { uint8_t *at; int32_t length; } LeveeBytes;
/* A run of bytes with no 0 after it. */
typedef struct { const uint8_t *at; int32_t length; } LeveeText;

${[...constants].map(define).join('\n')}

/* What the core offers, to one caller at a time. All its memory is static. */

/* Runs before any other. Calling it again starts afresh. */
void ${START_FUNCTION}(void);
${declareAll(boundary.exported)}

/* What the core needs. A function with \`into\` writes a string there and returns its length, or 0 if it would not fit. */

${declareAll(boundary.outside)}

#ifdef __cplusplus
}
#endif

#endif
`;
}
