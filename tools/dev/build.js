import { build, installIfNeeded } from './project.js';

installIfNeeded();
build();
