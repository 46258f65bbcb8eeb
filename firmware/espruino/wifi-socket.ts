/** A UDP socket that outlasts its Wi-Fi network's outages. */
import { DatagramSender } from './datagram-sender.js';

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
  private readonly sender = new DatagramSender();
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
    require('Wifi').on('disconnected', (why: { msg: string }): void => {
      if (this.details !== '') this.listener.wifiChanged(this.joined ? 'lost' : why.msg);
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
        // The event has told of it.
        if (error || this.details === '') return;
        this.joined = true;
        this.listener.wifiChanged('joined');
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
    if (this.socket !== undefined) this.sender.send(datagram, this.port, this.address);
  }

  /** A new socket follows once this one has closed, if there is a network. */
  close(): void {
    this.sender.close();
    if (this.socket !== undefined) this.socket.close();
  }

  /** It leaves the network too, where a board with a prompt and no mesh has no business. */
  stop(): void {
    if (this.details === '') return;
    require('Wifi').disconnect();
    this.details = '';
    this.close();
    this.socket = undefined;
  }
}
