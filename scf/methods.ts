import { CuestXCIntPlanParametersFunctional as Functional } from '../bindings/index.js';
import { resolveName } from './files/names.js';

const PREFIX = 'CUEST_XCINTPLAN_PARAMETERS_FUNCTIONAL_';

/** Each is a member of the functional enum once its hyphens are gone and its letters are capitals. */
export const METHODS = [
  'HF',
  'SVWN5',
  'BLYP',
  'PBE',
  'M06-L',
  'r2SCAN',
  'B97M-V',
  'B3LYP1',
  'B3LYP5',
  'B97',
  'PBE0',
  'M06',
  'M06-2X',
  'CAM-B3LYP',
  'HSE06',
  'LC-wPBE',
  'LC-wPBEh',
  'wB97X',
  'wB97X-V',
  'wB97M-V',
] as const;

export type Method = (typeof METHODS)[number];

export function resolveMethod(name: string): Method {
  return resolveName<Method>('method', name, METHODS, { B3LYP: 'B3LYP1', 'Hartree-Fock': 'HF' });
}

export function functionalOf(method: Method): Functional {
  return Functional[`${PREFIX}${method.replace('-', '').toUpperCase()}` as keyof typeof Functional];
}

/** Whether VV10 is part of the method. Its constants come from the XC plan. */
export function hasNonlocalCorrelation(method: Method): boolean {
  return method.endsWith('-V');
}
