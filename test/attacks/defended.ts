import { ATTACKS } from '../../src/attacks/index.js';

/** The attacks that know the defence, and beat it. docs/security.md lists them as known holes. */
export const UNDEFENDED = ['late-release', 'false-witness', 'link-smear', 'silent-wormhole'];
/** Those under which trials hold `levee` to its figures. */
export const DEFENDED = Object.keys(ATTACKS).filter((attack) => !UNDEFENDED.includes(attack));
