/** `levee-mesh`: what an application sees. It holds types only, so importing it adds nothing to a board's bundle. */
export type {
  App,
  Data,
  InputPin,
  Mesh,
  MeshEvent,
  Message,
  Outcome,
  OutputPin,
  SendOptions,
  SendStatus,
  Timer,
} from '../../src/api/contract.js';
