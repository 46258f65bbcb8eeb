/** The process of a virtual Espruino board. */
import { readFileSync } from 'node:fs';
import type { Launch } from '../contract.js';
import { runUnderNode } from './node/interpreter.js';
import { runReal } from './real.js';
import { SETUP_FILE } from './script.js';
import type { Setup } from './script.js';

const launch = JSON.parse(process.argv[2]) as Launch;
const setup = JSON.parse(readFileSync(SETUP_FILE, 'utf8')) as Setup;

if (setup.espruino === undefined) runUnderNode(launch, setup);
else runReal(setup.espruino, launch, setup);
