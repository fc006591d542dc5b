import { api } from '../../generated/ts/api.js';
import type { Case } from '../case.js';
import { attributeCases } from './attributes.js';
import { functionalCases } from './functionals.js';
import { integralCases } from './integrals.js';
import { objectCases } from './objects.js';
import { parameterCases } from './parameters.js';
import { solvationCases } from './solvation.js';

/** The cases of these functions, or of all, function by function in the order of the spec. */
export function casesOf(only?: readonly string[]): Case[] {
  const written = [
    ...attributeCases(),
    ...objectCases(),
    ...integralCases(),
    ...functionalCases(),
    ...solvationCases(),
  ];
  return api.functions
    .filter(({ name }) => only?.includes(name) ?? true)
    .flatMap((callable) => [...parameterCases(callable), ...written.filter((each) => each.function === callable.name)]);
}
