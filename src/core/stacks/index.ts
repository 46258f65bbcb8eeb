/** Every stack by name, for the host. A bundle imports one stack's own file, and so holds only its parts. */
import type { Host } from '../../platform/contract.js';
import type { Endpoint } from '../endpoint.js';
import type { Profile } from '../profile.js';
import { createAodv } from './aodv.js';
import { createFtAodv } from './ft-aodv.js';
import { createHmac } from './hmac.js';
import { createLevee } from './levee.js';
import { createPtv } from './ptv.js';

export type StackFactory = (id: number, profile: Profile, host: Host, nowMs: number) => Endpoint;

export const STACKS: Record<string, StackFactory> = {
  aodv: createAodv,
  ptv: createPtv,
  'ft-aodv': createFtAodv,
  hmac: createHmac,
  levee: createLevee,
};
