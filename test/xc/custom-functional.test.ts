import { test } from 'vitest';
import { builtIn, custom } from '../../examples/custom-functional.js';
import { expectClose } from '../support/systems.js';

test('PBE written out in examples/custom-functional.ts equals the built-in PBE', () => {
  expectClose([custom.xcEnergy], [builtIn.xcEnergy], 1e-10, 'energy');
  expectClose(custom.xcPotentialMatrix, builtIn.xcPotentialMatrix, 1e-9, 'matrix');
  expectClose(custom.gradient, builtIn.gradient, 1e-9, 'gradient');
});
