import type { Answer, Job } from "./worker.js";

/** The bundle of worker.ts, which the build puts in. */
declare const WORKER_SOURCE: string;

const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
let worker: Worker | undefined;
let isBusy = false;

/** Runs a job in the worker. One that is still running is given up, and answers no more. */
export function startJob(job: Job, onAnswer: (answer: Answer) => void): void {
  if (worker && isBusy) {
    worker.onmessage = null;
    worker.terminate();
  }
  if (!worker || isBusy) worker = new Worker(workerUrl);
  isBusy = true;
  worker.onmessage = ({ data }: MessageEvent<Answer>): void => {
    isBusy = data.type === "progress" || data.type === "response";
    onAnswer(data);
  };
  worker.onerror = ({ message }): void => onAnswer({ type: "error", text: `the decoder could not run: ${message}` });
  worker.postMessage(job);
}
