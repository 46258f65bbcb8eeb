/** A UDP socket that outlasts its Wi-Fi network's outages. */

/** Every board of the local network. */
const USUAL_ADDRESS = '255.255.255.255';
/** From the range that is assigned to nobody (RFC 6335), and clear of the ports that lwIP hands out first. */
const USUAL_PORT = 61654;
/** Longer than Espruino's three tries at joining take, since a new call would start them again. */
const REJOIN_MS = 10000;

export interface DatagramListener {
  hear(datagram: string): void;
  /** `joined`, `lost`, or why joining failed. */
  wifiChanged(state: string): void;
}

export class WifiSocket {
  /** The lines of the Wi-Fi file. */
  private details: string[] = [];
  private socket: DatagramSocket | undefined = undefined;
  private joined = false;

  constructor(private readonly listener: DatagramListener) {}

  start(details: string): void {
    this.details = details.split('\n');
    require('Wifi').on('disconnected', (): void => {
      if (this.joined) this.listener.wifiChanged('lost');
      this.joined = false;
      this.close();
    });
    setInterval((): void => this.mend(), REJOIN_MS);
    this.mend();
  }

  private mend(): void {
    if (this.details.length === 0) return;
    if (!this.joined) {
      require('Wifi').connect(this.details[0], { password: this.details[1] || '' }, (error: string | null): void => {
        this.joined = !error;
        this.listener.wifiChanged(error || 'joined');
        if (!this.joined) return;
        // A dozing station gets broadcasts only after a beacon.
        require('Wifi').setConfig({ powersave: 'none' });
        this.mend();
      });
    } else if (this.socket === undefined) {
      const socket = require('dgram').createSocket('udp4');
      socket.on('message', (datagram: string): void => {
        if (this.socket === socket) this.listener.hear(datagram);
      });
      // Espruino closes a socket on any error, and on an empty datagram, which anyone can send.
      socket.on('close', (): void => {
        if (this.socket !== socket) return;
        this.socket = undefined;
        this.mend();
      });
      socket.bind(this.port());
      this.socket = socket;
    }
  }

  private port(): number {
    return +this.details[3] || USUAL_PORT;
  }

  /** With no network it is lost, like a frame that nobody hears. */
  send(datagram: string): void {
    try {
      if (this.socket !== undefined) this.socket.send(datagram, this.port(), this.details[2] || USUAL_ADDRESS);
    } catch {
      // The socket has closed, and its event is on the way.
    }
  }

  private close(): void {
    const socket = this.socket;
    this.socket = undefined;
    if (socket !== undefined) socket.close();
  }

  reopen(): void {
    this.close();
    if (this.joined) this.mend();
  }

  stop(): void {
    this.details = [];
    this.close();
  }
}
