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
  /** The Wi-Fi file, which stays in flash. Empty once stopped. */
  private details = '';
  private address = '';
  private port = 0;
  private socket: DatagramSocket | undefined = undefined;
  private joined = false;

  // Listeners that are made here hold on to no function's variables.

  private readonly onMessage = (datagram: string): void => {
    if (this.socket !== undefined) this.listener.hear(datagram);
  };

  /** Espruino closes a socket on any error, and on an empty datagram, which anyone can send. */
  private readonly onClose = (): void => {
    this.socket = undefined;
    if (this.joined) this.mend();
  };

  constructor(private readonly listener: DatagramListener) {}

  start(details: string): void {
    this.details = details;
    this.address = details.split('\n')[2] || USUAL_ADDRESS;
    this.port = +details.split('\n')[3] || USUAL_PORT;
    require('Wifi').on('disconnected', (): void => {
      if (this.joined) this.listener.wifiChanged('lost');
      this.joined = false;
      this.close();
    });
    setInterval((): void => this.mend(), REJOIN_MS);
    this.mend();
  }

  private mend(): void {
    if (this.details === '') return;
    if (!this.joined) {
      const lines = this.details.split('\n');
      require('Wifi').connect(lines[0], { password: lines[1] || '' }, (error: string | null): void => {
        this.joined = !error;
        this.listener.wifiChanged(error || 'joined');
        if (!this.joined) return;
        // A dozing station gets broadcasts only after a beacon.
        require('Wifi').setConfig({ powersave: 'none' });
        this.mend();
      });
    } else if (this.socket === undefined) {
      const socket = require('dgram').createSocket('udp4');
      socket.on('message', this.onMessage);
      socket.on('close', this.onClose);
      socket.bind(this.port);
      this.socket = socket;
    }
  }

  /** With no network it is lost, like a frame that nobody hears. */
  send(datagram: string): void {
    try {
      if (this.socket !== undefined) this.socket.send(datagram, this.port, this.address);
    } catch {
      // The socket has closed, and its event is on the way.
    }
  }

  /** A new socket follows once this one has closed, if there is a network. */
  close(): void {
    if (this.socket !== undefined) this.socket.close();
  }

  stop(): void {
    this.details = '';
    this.close();
    this.socket = undefined;
  }
}
