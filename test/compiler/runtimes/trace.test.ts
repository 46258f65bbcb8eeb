import { testTrace } from './trace.js';

testTrace('levee');
