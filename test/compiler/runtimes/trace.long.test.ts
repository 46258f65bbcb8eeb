import { describe } from 'vitest';
import { STACKS } from '../../../src/core/stacks/index.js';
import { testTrace } from './trace.js';

describe.each(Object.keys(STACKS).filter((stack) => stack !== 'levee'))('%s', (stack) => testTrace(stack));
