import type { Context } from '../../bindings/owned/index.js';
import { type Blocks, Matrix } from '../matrix.js';
import { hasNonlocalCorrelation } from '../methods.js';
import type { Monitor } from '../monitor.js';
import { blaming, createBasis, describeBasis } from '../objects.js';
import type { Model } from '../options.js';
import type { Scope } from '../scope.js';
import { coreTerm } from './core.js';
import { type FittedTerm, fittedTerm, FULL_EXCHANGE } from './fitted.js';
import { exactExchangeOf, functionalPlan, localTerm, nonlocalTerm } from './functional.js';
import { solventPlanArguments, solventTerm } from './solvent.js';
import type { Electrons, ScfEnergies, Setting, Term } from './term.js';

/** Shell pairs below this are screened out. */
const PAIR_THRESHOLD = 1e-12;

/** The bases and the pair list: the light objects, from which the size of the heavy ones can be asked. */
export function createSetting(model: Model, context: Context, scope: Scope, monitor: Monitor): Setting {
  const { molecule } = model;
  const basis = scope.own(createBasis(context, molecule, model.basis, { cartesian: model.cartesian }));
  const auxiliaryBasis = scope.own(createBasis(context, molecule, model.auxiliaryBasis, { cartesian: false }));
  const pairList = blaming(describeBasis(model.basis), () =>
    scope.own(context.createAOPairList({ basis, xyz: molecule.xyz, thresholdPQ: PAIR_THRESHOLD })),
  );
  const oneElectron = scope.own(context.createOEIntPlan({ basis, pairList }));
  const overlap = new Matrix(basis.numAO, basis.numAO, oneElectron.overlap());
  return { model, context, monitor, scope, basis, auxiliaryBasis, pairList, oneElectron, overlap };
}

export interface FockBuild {
  readonly energy: number;
  readonly energies: ScfEnergies;
  /** For each spin, over the basis functions. */
  readonly fock: Blocks;
}

/** The energy of a model as a function of its electrons. */
export class Hamiltonian {
  private constructor(
    private readonly setting: Setting,
    private readonly terms: readonly Term[],
    /** The Coulomb matrix of any density, symmetric or not. */
    readonly coulomb: FittedTerm['coulomb'],
  ) {}

  static async create(setting: Setting): Promise<Hamiltonian> {
    const { model, monitor } = setting;
    const terms = [await monitor.step('oneElectron', () => coreTerm(setting))];

    let exactExchange = FULL_EXCHANGE;
    if (model.method !== 'HF') {
      const plan = await functionalPlan(setting, model.grid);
      terms.push(localTerm(setting, plan));
      exactExchange = exactExchangeOf(plan);
    }
    if (hasNonlocalCorrelation(model.method))
      terms.push(nonlocalTerm(setting, await functionalPlan(setting, model.nonlocalGrid)));
    const solvent = solventPlanArguments(setting);
    if (solvent) terms.push(await solventTerm(setting, solvent));
    const fitted = await fittedTerm(setting, exactExchange);
    return new Hamiltonian(setting, [...terms, fitted], fitted.coulomb);
  }

  async build(electrons: Electrons): Promise<FockBuild> {
    const fock = electrons.orbitals.map(({ columns }) => new Matrix(columns, columns));
    const energies: ScfEnergies = {};
    for (const term of this.terms) {
      const { energies: parts, potentials } = await term.evaluate(electrons);
      Object.assign(energies, parts);
      fock.forEach((matrix, spin) => matrix.add({ data: potentials[spin % potentials.length] }));
    }
    const energy = (Object.values(energies) as number[]).reduce((sum, part) => sum + part);
    if (!Number.isFinite(energy)) throw new Error(`the energy came out as ${energy}`);
    return { energy, energies, fock };
  }

  /**
   * The nuclear gradient at a stationary point, atoms x 3.
   * @param overlapWeights The derivative of the energy by the overlap matrix.
   */
  async gradient(electrons: Electrons, overlapWeights: Matrix): Promise<Float64Array> {
    const { monitor, oneElectron } = this.setting;
    const pulay = await monitor.step('gradient', () =>
      oneElectron.overlapDerivativeAsync({ densityMatrix: overlapWeights.data }),
    );
    const total = new Matrix(pulay.length / 3, 3, pulay);
    for (const term of this.terms) {
      for (const data of await monitor.step('gradient', () => term.gradient(electrons))) total.add({ data });
    }
    return total.data;
  }
}
