// Prints a calculation's bits: alone, then from workers and promises that all run at once.
import console from 'node:console';
import { once } from 'node:events';
import { URL } from 'node:url';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { calculation } from './work.js';

if (isMainThread) {
  console.log(await calculation());
  const inWorker = async () => (await once(new Worker(new URL(import.meta.url)), 'message'))[0];
  console.log((await Promise.all([inWorker(), inWorker(), inWorker(), calculation(), calculation()])).join('\n'));
} else {
  parentPort.postMessage(await calculation());
}
