// Our side of each row. bench/peer/rows.py does the same work in PySCF.
import {
  type AOBasis,
  type AOPairList,
  type Context,
  createBasis,
  createGrid,
  type DFIntPlan,
  type Molecule,
  nuclearCharges,
  type OEIntPlan,
  type PCMIntPlan,
  scf,
  standardCavity,
  type XCIntPlan,
} from 'cuest-ts';
import { CuestXCIntegrationWeightComputeParametersWeightType as WeightType } from 'cuest-ts/bindings';
import { functionalOf, type Method } from '../scf/methods.js';
import { densityOf, pointCharges, SETTINGS, type Workload } from './workload.js';

/** What a row computed, for comparison with PySCF. */
export type Values = Record<string, ArrayLike<number>>;

/** The objects that the rows start from. Making them is not timed. */
export class Stage {
  readonly basis: AOBasis;
  readonly pairList: AOPairList;

  constructor(
    readonly context: Context,
    readonly workload: Workload,
    readonly charges = pointCharges(workload.numCharges),
  ) {
    const { molecule, basis } = workload;
    this.basis = createBasis(context, molecule, basis);
    this.pairList = context.createAOPairList({
      basis: this.basis,
      xyz: molecule.xyz,
      thresholdPQ: SETTINGS.thresholdPQ,
    });
  }

  private get orbitals(): NonNullable<Workload['orbitals']> {
    if (this.workload.orbitals === undefined) throw new Error('this row needs orbitals');
    return this.workload.orbitals;
  }

  get coefficientMatrix(): Float64Array {
    return this.orbitals.data;
  }

  get numOccupied(): number {
    return this.orbitals.rows;
  }

  density(): Float64Array {
    return densityOf(this.orbitals);
  }

  oneElectronPlan(): OEIntPlan {
    return this.context.createOEIntPlan({ basis: this.basis, pairList: this.pairList });
  }

  fittingPlan(): DFIntPlan {
    const { context, basis: primaryBasis, pairList, workload } = this;
    const auxiliaryBasis = createBasis(context, workload.molecule, SETTINGS.auxiliaryBasis);
    return context.createDFIntPlan({ primaryBasis, auxiliaryBasis, pairList });
  }

  async functionalPlan(method: Method, gridName: string = SETTINGS.grid): Promise<XCIntPlan> {
    using grid = await createGrid(this.context, this.workload.molecule, gridName);
    return this.context.createXCIntPlan({ basis: this.basis, grid, functional: functionalOf(method) });
  }

  solventPlan(): PCMIntPlan {
    const { molecule, basis } = this.workload;
    return this.context.createPCMIntPlan({
      intPlan: this.oneElectronPlan(),
      epsilon: SETTINGS.epsilon,
      effectiveNuclearCharges: nuclearCharges(molecule, basis),
      ...standardCavity(molecule, SETTINGS.cavityPoints),
    });
  }
}

/** One run of a row. Reading its values and freeing what it made are not timed. */
export interface Outcome {
  values(): Values;
  dispose?(): void;
}

export interface Row {
  /** Sets up, and returns the work to time. */
  prepare(stage: Stage): Promise<() => Outcome | Promise<Outcome>> | (() => Outcome | Promise<Outcome>);
  /** The work itself uses no orbitals. */
  readonly withoutOrbitals?: true;
  /** It holds the fitted tensor, whose memory bounds the molecule. */
  readonly holdsTensor?: true;
  readonly usesCharges?: true;
}

const outcome = (values: Values): Outcome => ({ values: () => values });

/** The grid's integral of exp(-r^2) about each atom, which does not depend on the order of the points. */
function gaussianIntegrals(plan: XCIntPlan, { xyz }: Molecule): number[] {
  const points = plan.integrationGrid();
  const weights = plan.integrationWeight({
    weightType: WeightType.CUEST_XCINTEGRATIONWEIGHT_PARAMETERS_WEIGHTTYPE_TOTAL,
  });
  return Array.from({ length: xyz.length / 3 }, (_, atom) => {
    const offset = (point: number, axis: number): number => points[3 * point + axis] - xyz[3 * atom + axis];
    return weights.reduce(
      (sum, w, i) => sum + w * Math.exp(-(offset(i, 0) ** 2) - offset(i, 1) ** 2 - offset(i, 2) ** 2),
      0,
    );
  });
}

function xcRow(method: Method): Row {
  return {
    async prepare(stage) {
      const plan = await stage.functionalPlan(method);
      return () => {
        const { xcEnergy, xcPotentialMatrix } = plan.potentialRKS({ coefficientMatrix: stage.coefficientMatrix });
        return outcome({ energy: [xcEnergy], matrix: xcPotentialMatrix });
      };
    },
  };
}

async function nonlocalSetting(stage: Stage) {
  const plan = await stage.functionalPlan('B97M-V', SETTINGS.nonlocalGrid);
  const { vv10Scale, vv10C, vv10B } = plan;
  return { plan, inputs: { coefficientMatrix: stage.coefficientMatrix, vv10Scale, vv10C, vv10B } };
}

/** The charges start from zero in each run, as PySCF solves for them anew. */
function solventSetting(stage: Stage) {
  const plan = stage.solventPlan();
  return { plan, inputs: { densityMatrix: stage.density(), inQ: new Float64Array(plan.numPoint) } };
}

function requireConverged({ converged }: { converged: boolean }): void {
  if (!converged) throw new Error('the calculation did not converge');
}

export const ROWS: Readonly<Record<string, Row>> = {
  potential: {
    withoutOrbitals: true,
    usesCharges: true,
    prepare(stage) {
      const plan = stage.oneElectronPlan();
      return () => outcome({ matrix: plan.potential(stage.charges) });
    },
  },
  'potential-gradient': {
    usesCharges: true,
    prepare(stage) {
      const plan = stage.oneElectronPlan();
      const inputs = { ...stage.charges, densityMatrix: stage.density() };
      return () => outcome({ ...plan.potentialDerivative(inputs) });
    },
  },
  'df-plan': {
    withoutOrbitals: true,
    holdsTensor: true,
    prepare: (stage) => () => {
      const plan = stage.fittingPlan();
      // The tensor is fixed only up to a rotation, so the comparison is of a Coulomb matrix.
      const values = (): Values => ({ matrix: plan.coulomb({ densityMatrix: stage.density() }) });
      return { values, dispose: () => plan.dispose() };
    },
  },
  'df-coulomb': {
    holdsTensor: true,
    prepare(stage) {
      const [plan, densityMatrix] = [stage.fittingPlan(), stage.density()];
      return () => outcome({ matrix: plan.coulomb({ densityMatrix }) });
    },
  },
  'df-exchange': {
    holdsTensor: true,
    prepare(stage) {
      const plan = stage.fittingPlan();
      return () => outcome({ matrix: plan.symmetricExchange({ coefficientMatrix: stage.coefficientMatrix }) });
    },
  },
  'df-gradient': {
    holdsTensor: true,
    prepare(stage) {
      const plan = stage.fittingPlan();
      const coulomb = { densityScale: 0.5, densityMatrix: stage.density() };
      const exchange = {
        coefficientScale: -1,
        numOccupied: [stage.numOccupied],
        coefficientMatrices: stage.coefficientMatrix,
      };
      return () => outcome({ gradient: plan.symmetricDerivative({ ...coulomb, ...exchange }) });
    },
  },
  grid: {
    withoutOrbitals: true,
    // With the plan, because PySCF's time includes finding the shells that reach each block of points.
    prepare: (stage) => async () => {
      const plan = await stage.functionalPlan('PBE');
      const values = (): Values => ({ integrals: gaussianIntegrals(plan, stage.workload.molecule) });
      return { values, dispose: () => plan.dispose() };
    },
  },
  'xc-gga': xcRow('PBE'),
  'xc-meta-gga': xcRow('r2SCAN'),
  'xc-gradient': {
    async prepare(stage) {
      const plan = await stage.functionalPlan('PBE');
      return () => outcome({ gradient: plan.derivativeRKS({ coefficientMatrix: stage.coefficientMatrix }) });
    },
  },
  vv10: {
    async prepare(stage) {
      const { plan, inputs } = await nonlocalSetting(stage);
      return () => {
        const { xcEnergy, xcPotentialMatrix } = plan.nonlocalPotentialRKS(inputs);
        return outcome({ energy: [xcEnergy], matrix: xcPotentialMatrix });
      };
    },
  },
  'vv10-gradient': {
    async prepare(stage) {
      const { plan, inputs } = await nonlocalSetting(stage);
      return () => outcome({ gradient: plan.nonlocalDerivativeRKS(inputs) });
    },
  },
  pcm: {
    prepare(stage) {
      const { plan, inputs } = solventSetting(stage);
      return () => {
        const { pcmResults, pcmPotentialMatrix } = plan.potential(inputs);
        requireConverged(pcmResults);
        return outcome({ energy: [pcmResults.pcmDielectricEnergy], matrix: pcmPotentialMatrix });
      };
    },
  },
  'pcm-gradient': {
    prepare(stage) {
      const { plan, inputs } = solventSetting(stage);
      return () => {
        const { pcmResults, pcmGradient } = plan.derivative(inputs);
        requireConverged(pcmResults);
        return outcome({ gradient: pcmGradient });
      };
    },
  },
  'scf-and-gradient': {
    withoutOrbitals: true,
    holdsTensor: true,
    prepare:
      ({ workload: { molecule, basis } }) =>
      async () => {
        const { auxiliaryBasis, grid } = SETTINGS;
        const result = await scf(molecule, { method: 'B3LYP', basis, auxiliaryBasis, grid, gradient: true });
        requireConverged(result);
        return outcome({ energy: [result.energy], convergedGradient: result.gradient ?? [] });
      },
  },
};
