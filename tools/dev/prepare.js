// npm runs this before it packs, which is also how it installs from a git URL, and after an install in a clone.
import process from 'node:process';
import { makeReady } from './project.js';

// `npm ci` leaves the build to the script that needs it. So does the install that such a script starts.
if (process.env.npm_command !== 'ci' && process.env.LEVEE_INSTALLING === undefined) makeReady();
