/** The addresses of virtual boards. */
import { randomBytes } from 'node:crypto';

export const MAC_PATTERN = /^[0-9a-f]{2}(:[0-9a-f]{2}){5}$/;

/** The virtual access point's network is 10.0.0.0/8. No packet with these addresses leaves the process. */
export const NETMASK = '255.0.0.0';
export const BROADCAST_IPS: readonly string[] = ['255.255.255.255', '10.255.255.255'];

/** Locally administered, so no real board has it. */
export function randomMac(): string {
  return `02${randomBytes(5).toString('hex').replace(/../g, ':$&')}`;
}

/** Locally administered too, and then "LV". */
const NODE_PREFIX = '02:4c:56';

/** Whether this is the address of a board in a virtual mesh. */
export function isVirtualNode(mac: string): boolean {
  return MAC_PATTERN.test(mac) && mac.startsWith(NODE_PREFIX);
}

/** The same in each run, so that a key store that is used again knows its boards. `ipOf` needs a host part above 0. */
export function macOfNode(id: number): string {
  return `${NODE_PREFIX}${(id + 1).toString(16).padStart(6, '0').replace(/../g, ':$&')}`;
}

export function ipOf(mac: string): string {
  return `10.${Buffer.from(mac.replaceAll(':', ''), 'hex').subarray(3).join('.')}`;
}
