// Installs and builds whatever is missing or stale, and says nothing if all is in place.
import process from 'node:process';
import { build, installIfNeeded, isBuilt } from './project.js';

installIfNeeded();
if (!isBuilt()) {
  process.stderr.write('Building...\n');
  build();
}
