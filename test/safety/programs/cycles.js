// Creates and destroys objects in a loop, and prints by how many bytes the process grew once it was warm.
import console from 'node:console';
import process from 'node:process';
import { setImmediate } from 'node:timers/promises';
import { Context } from 'cuest-ts';
import * as ce from 'cuest-ts/bindings';

const [layer, pace] = process.argv.slice(2);
const [NUM_WARM_UP, NUM_CYCLES] = [20_000, 100_000];

const context = new Context();
const atomGrid = [context.createAtomGrid({ radialNodes: [1], radialWeights: [1], numAngularPoints: [6] })];
const xyz = [0, 0, 0];

function check(status) {
  if (status !== ce.CuestStatus.CUEST_STATUS_SUCCESS) throw new Error(ce.cuestExtGetLastError());
}

function bare() {
  const [parametersType, parameters] = [ce.CuestParametersType.CUEST_MOLECULARGRID_PARAMETERS, ce.Parameters()];
  check(ce.cuestParametersCreate({ parametersType, outParameters: parameters }));
  const [persistent, temporary] = [0, 1].map(() =>
    ce.Workspace(ce.WorkspaceDescriptor({ deviceBufferSizeInBytes: 2 ** 13 })),
  );
  const grid = ce.cuestMolecularGridHandle();
  const given = { handle: context.handle, numAtoms: 1, atomGrid: [atomGrid[0].handle], xyz, parameters, outGrid: grid };
  const workspaces = { persistentWorkspace: persistent.pointer, temporaryWorkspace: temporary.pointer };
  check(ce.cuestMolecularGridCreate({ ...given, ...workspaces }));
  // The temporary one is left to the garbage collector.
  persistent.free();
  check(ce.cuestMolecularGridDestroy({ grid }));
  check(ce.cuestParametersDestroy({ parametersType, parameters }));
}

const cycle = layer === 'bare' ? bare : () => context.createMolecularGrid({ atomGrid, xyz }).dispose();

/**
 * The least of several sizes near the end. Garbage is collected at a steady pace, because malloc keeps what the largest
 * heap of garbage took, and that would otherwise depend on timing.
 */
async function sizeAfter(numCycles) {
  const sizes = [];
  for (let left = numCycles - 1; left >= 0; left--) {
    cycle();
    if (pace === 'yielding' && left % 100 === 0) await setImmediate();
    if (left % 500 !== 0) continue;
    globalThis.gc();
    if (left < 10_000) sizes.push(process.memoryUsage.rss());
  }
  return Math.min(...sizes);
}

const warm = await sizeAfter(NUM_WARM_UP);
console.log((await sizeAfter(NUM_CYCLES)) - warm);
