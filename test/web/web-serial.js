/* global navigator, window, DOMException, ReadableStream, WritableStream */
// Runs in the page before its own code. Chromium lists only hardware, so `navigator.serial` is replaced by one whose
// port is the test's. Reads and `close` fail as the Web Serial specification says.
{
  let controller;
  const port = {
    readable: null,
    writable: null,
    async open({ baudRate }) {
      if (!(await window.serialOpen(baudRate))) throw new DOMException('Failed to open serial port.', 'NetworkError');
      port.readable = new ReadableStream({ start: (given) => (controller = given) });
      port.writable = new WritableStream({ write: (data) => window.serialWrite([...new Uint8Array(data)]) });
      window.serialListen();
    },
    async close() {
      await port.readable?.cancel();
    },
  };
  window.serialReceive = (bytes) => controller.enqueue(Uint8Array.from(bytes));
  window.serialLose = () => {
    controller.error(new DOMException('The device has been lost.', 'NetworkError'));
    port.readable = port.writable = null;
  };
  const requestPort = async () => {
    if (!navigator.userActivation.isActive) throw new DOMException('Must be handling a user gesture.', 'SecurityError');
    return port;
  };
  Object.defineProperty(navigator, 'serial', { value: { requestPort } });
}
