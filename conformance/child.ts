// The process that loads the library. It announces each call first, so that a crash or a hang can be laid to it.
import { writeFileSync } from 'node:fs';
import { type Library, loadLibrary } from '../bindings/ffi/index.js';
import { casesOf } from './cases/index.js';
import { type Assignment, type Message, MESSAGE_DESCRIPTOR } from './protocol.js';
import { Session } from './session.js';
import { judge } from './verdict.js';

const { library: path, cudart, ours, only, start, broken } = JSON.parse(process.argv[2]) as Assignment;

const send = (message: Message): void => writeFileSync(MESSAGE_DESCRIPTOR, `${JSON.stringify(message)}\n`);

let library: Library | undefined;
try {
  library = loadLibrary(path, { cudart });
  send({ kind: 'loaded' });
  const onCall = (name: string, mustSucceed: boolean): void => send({ kind: 'call', name, mustSucceed });
  const session = new Session(library, { ours, broken, onCall });
  for (const each of casesOf(only).slice(start)) send({ kind: 'verdict', verdict: judge(session, each) });
  session.reset();
} catch (error) {
  const text = (error as Error).message;
  // Once the library is loaded, this is as a crash: after an illegal address on a GPU, for one, no copy works again.
  if (library) console.error(text);
  else send({ kind: 'unloadable', text });
  process.exitCode = 1;
}
