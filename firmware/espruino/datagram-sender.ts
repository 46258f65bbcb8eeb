/**
 * A socket that only sends, and loses a datagram whole if it must.
 *
 * Espruino queues each datagram behind a header with its address. When lwIP refuses one, as it does with no buffer or no
 * network, the ESP32's driver reports 7 bytes sent. Espruino then takes the datagram's own bytes for the next header,
 * and sends memory to that address. A bound socket is served twice in an idle turn, so nothing could step in. This one
 * is served once, and its queue is looked at before each turn.
 */

/** The address and the port, with which each header starts. */
const PLACE_BYTES = 6;
/** Espruino's `TIMER_MIN_INTERVAL`. A chip runs a statement or two in this time. */
const SHORTEST_TIMER_SECONDS = 0.0001;

export class DatagramSender {
  private socket: DatagramSocket | undefined = undefined;
  private place = '';
  private isWatching = false;

  private readonly watch = (): void => {
    const socket = this.socket;
    this.isWatching = socket !== undefined && (socket.dSnd || '').substr(0, PLACE_BYTES) === this.place;
    if (this.isWatching) {
      setTimeout(this.watch, 0);
      const dueSeconds = getTime() + SHORTEST_TIMER_SECONDS;
      while (getTime() <= dueSeconds) {
        // The timer must be due by the next turn, however soon that comes.
      }
    } else if (socket !== undefined) socket.dSnd = '';
  };

  /** Every datagram must be for the same address and port. */
  send(datagram: string, port: number, address: string): void {
    try {
      if (this.socket === undefined) this.socket = require('dgram').createSocket('udp4');
      this.socket.send(datagram, port, address);
    } catch {
      // Espruino has closed the socket, on an error or an empty datagram. The next send opens another.
      this.close();
      return;
    }
    if (this.isWatching || !this.socket.dSnd) return;
    this.place = this.socket.dSnd.substr(0, PLACE_BYTES);
    this.watch();
  }

  /** What has not left yet is lost. */
  close(): void {
    if (this.socket === undefined) return;
    this.socket.dSnd = '';
    this.socket.close();
    this.socket = undefined;
  }
}
