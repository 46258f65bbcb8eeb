/** How much a serial port can be given at once, from Espruino's jsinteractive.c and ESP-IDF's usb_serial_jtag.c. */

/** Espruino queues what it reads from a port in events of up to this size. */
export const EVENT_BYTES = 64;
/**
 * The release 2v29 joins waiting events into one string for a listener. If the first is longer than this, it is a flat
 * string, which cannot grow, and the others are lost.
 */
export const APPENDABLE_BYTES = 19;
/** A C3's or S3's USB driver drops a packet that finds its ring full, and ends a read where the ring wraps. */
export const USB_RING_BYTES = 128;
/** A line of this size, with its end, arrives whole wherever a read cuts it. A UART's read does not cut an event. */
export const SAFE_LINE_BYTES = APPENDABLE_BYTES + 1;

/** The longest line, with its end, that this board passes on whole. Only the classic chip has its console on a UART. */
export function pieceBytesOn(board: string): number {
  return board === 'esp32-espruino' ? EVENT_BYTES : SAFE_LINE_BYTES;
}
