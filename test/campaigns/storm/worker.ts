/** A thread that runs each storm that it is sent. */
import { serveJobs } from '../../../tools/simulate/parallel/jobs.js';
import { runStorm } from './storm.js';
import type { Job, Report } from './storm.js';

serveJobs((job: Job): Report => runStorm(job));
