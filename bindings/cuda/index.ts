// cuest-ts/cuda: the CUDA calls that cuEST programs make beside cuEST, on host memory.
export * as cudart from './cudart.js';
export * as cublas from './cublas.js';
export * as cusolver from './cusolver.js';
export * as cusolverDn from './cusolver-dn.js';
