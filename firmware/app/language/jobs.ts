/** The work that promises leave for when the application's own code has returned. */

type Job = () => void;

const jobs: Job[] = [];
/** These wait until no other job is left. */
const lastJobs: Job[] = [];

export function queueJob(job: Job): void {
  append(jobs, job);
}

export function queueLastJob(job: Job): void {
  append(lastJobs, job);
}

export function nextJob(): Job | undefined {
  const queue = jobs.length > 0 ? jobs : lastJobs;
  const job = queue[0];
  if (job !== undefined) removeAt(queue, 0);
  return job;
}
