/** The routine parts of a program on the bare bindings, for any back end. */
import * as bindings from 'cuest-ts/bindings';
import { expect } from 'vitest';
import { Handle } from '../../bindings/handle.js';

/** One s Gaussian of exponent 1/2 on each of two centres has the overlap exp(-R^2/4) between normalised functions. */
export const DISTANCE = 1.5;
export const OVERLAP = Math.exp(-(DISTANCE ** 2) / 4);

export function bareProgram(ce) {
  const check = (status) => expect(ce.CuestStatus[status], ce.cuestExtGetLastError()).toBe('CUEST_STATUS_SUCCESS');
  const held = [];

  function parameters(stem) {
    const holder = ce[`cuest${stem}Parameters`]();
    const parametersType = ce.CuestParametersType[`CUEST_${stem.toUpperCase()}_PARAMETERS`];
    check(ce.cuestParametersCreate({ parametersType, outParameters: holder }));
    return holder;
  }

  /** The keywords with workspaces of the sizes that the query gives. */
  function withWorkspaces(name, keywords, kinds = ['temporaryWorkspace']) {
    const sizes = kinds.map(() => ce.WorkspaceDescriptor());
    const descriptors = Object.fromEntries(kinds.map((kind, index) => [`${kind}Descriptor`, sizes[index].pointer]));
    check(ce[`${name}WorkspaceQuery`]({ ...keywords, ...descriptors }));
    const workspaces = sizes.map((size) => ce.Workspace(size));
    held.push(...workspaces);
    const pointers = Object.fromEntries(kinds.map((kind, index) => [kind, workspaces[index].pointer]));
    return { keywords: { ...keywords, ...pointers }, workspaces };
  }

  const handle = ce.cuestHandle();
  check(ce.cuestCreate({ parameters: parameters('Handle'), handle }));

  function creation(stem, output, given) {
    const keywords = { handle, parameters: parameters(stem), [output]: ce[`cuest${stem}Handle`](), ...given };
    return withWorkspaces(`cuest${stem}Create`, keywords, ['persistentWorkspace', 'temporaryWorkspace']);
  }

  function create(stem, output, given) {
    const { keywords } = creation(stem, output, given);
    check(ce[`cuest${stem}Create`](keywords));
    return keywords[output];
  }

  const computation = (stem, given) =>
    withWorkspaces(`cuest${stem}Compute`, { handle, parameters: parameters(`${stem}Compute`), ...given }).keywords;

  const shellKeywords = () => ({
    handle,
    isPure: 1,
    L: 0,
    numPrimitive: 1,
    exponents: [0.5],
    coefficients: [Math.PI ** -0.75],
    parameters: parameters('AOShell'),
    outShell: ce.cuestAOShellHandle(),
  });

  function dimer() {
    const keywords = shellKeywords();
    check(ce.cuestAOShellCreate(keywords));
    const shell = keywords.outShell;
    const basis = create('AOBasis', 'outBasis', { numAtoms: 2, numShellsPerAtom: [1, 1], shells: [shell, shell] });
    const xyz = [0, 0, 0, 0, 0, DISTANCE];
    const pairList = create('AOPairList', 'outPairList', { basis, numAtoms: 2, xyz, thresholdPQ: 1e-14 });
    return { shell, basis, pairList, plan: create('OEIntPlan', 'outPlan', { basis, pairList }) };
  }

  return { check, handle, parameters, creation, create, computation, shellKeywords, dimer };
}

let asker;

/** Whether the library still knows an object. */
export function isLive(object) {
  asker ??= bareProgram(bindings).handle;
  const { tag } = Handle.stateOf(object).object.type;
  const keywords = { handle: asker, type: tag, object, attribute: -1, attributeValue: bindings.data_double() };
  return bindings.cuestQuery(keywords) === bindings.CuestStatus.CUEST_STATUS_INVALID_ATTRIBUTE;
}

/** Lets weak references lapse and finalizers run. */
export async function collectGarbage() {
  for (let round = 0; round < 4; round++) {
    await new Promise((resolve) => setTimeout(resolve, 1));
    globalThis.gc!();
  }
}
