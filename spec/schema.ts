// What a YAML file of this folder may hold. Every object refuses unknown keys.
import { z } from 'zod';

const text = z.string().trim().min(1);
const upperName = z.string().regex(/^[A-Z][A-Z0-9_]*$/, 'must be in UPPER_SNAKE_CASE');
const identifier = z.string().regex(/^[A-Za-z]\w*$/, 'must be an identifier');
const index = z.int().nonnegative();
/** Arithmetic over arguments, their dimensions, limits and enum members; see docs/architecture.md. */
const formula = z.union([text, z.number()]).transform(String);

/** A condition on a value, or on each element of an array. A bare string is `is`. */
const rule = z.preprocess(
  (value) => (typeof value === 'string' ? { is: value } : value),
  z.strictObject({
    is: z.string().regex(/^(<|<=|>|>=|==|!=) \S/, 'must be a comparison, such as "> 0"'),
    when: formula.optional(),
    /** The status of a violation, without CUEST_STATUS_. */
    else: upperName.default('INVALID_ARGUMENT'),
    /** Our own promise, which cuEST does not document. */
    ours: z.boolean().default(false),
  }),
);

const checked = {
  rules: z.array(rule).default([]),
  /** Our limits, inclusive. Past them a call gives UNSUPPORTED_ARGUMENT. */
  atLeast: formula.optional(),
  atMost: formula.optional(),
  /** An int32_t that is a truth value. */
  boolean: z.boolean().default(false),
};

const attribute = z.strictObject({
  name: upperName,
  value: index,
  type: identifier,
  default: z.union([z.number(), z.string()]).optional(),
  description: text,
  ...checked,
});

const parameter = z.strictObject({
  name: identifier,
  /** The element type, without `const` or `*`: those follow from the other keys. */
  type: identifier,
  description: text,
  direction: z.enum(['in', 'out', 'inout']).default('in'),
  /** The keyword in Python and TypeScript, where it is not the name. */
  keyword: identifier.optional(),
  /** An array has both `memory` and `shape`. */
  memory: z.enum(['host', 'device']).optional(),
  shape: z.array(formula).min(1).optional(),
  nullable: z.boolean().default(false),
  /** The status of a null pointer, and of an enum value that is no member. */
  ifNull: upperName.default('NULL_POINTER'),
  ifNoMember: upperName.default('INVALID_ARGUMENT'),
  /** A host array that the WorkspaceQuery twin does not read. It never reads device arrays or outputs. */
  ignoredByQuery: z.boolean().default(false),
  /** Of a `void` handle: the argument that says which type it is. */
  selectedBy: identifier.optional(),
  /** Of a `void` attribute value: the argument that holds the attribute. Of its size: the value. */
  attributeIn: identifier.optional(),
  sizeOf: identifier.optional(),
  /** Of a handle: the call ends it, or the object that the call creates needs it alive. */
  lifetime: z.enum(['destroyed', 'retained']).optional(),
  /** Of a new handle: the sizes that shapes may use, as in `plan.nao`. */
  dimensions: z.record(identifier, formula).default({}),
  clearedOnFailure: z.boolean().default(false),
  /** Of a workspace: it belongs to the new object. */
  persistent: z.boolean().default(false),
  /** Of an output: the input that may be the very same array. */
  mayAlias: identifier.optional(),
  /** The owned layer passes zeros if the array is left out. */
  defaultsToZeros: z.boolean().default(false),
  ...checked,
});

const refusal = z.strictObject({
  status: upperName,
  when: text,
  ours: z.boolean().default(false),
  /** Whether the WorkspaceQuery twin refuses too. */
  inQuery: z.boolean().default(true),
});

const callable = z.strictObject({
  name: z.string().regex(/^cuest[A-Z]\w*$/, 'must begin with cuest'),
  /** The first cuEST release with this function, of those that the spec covers. */
  since: z.string().regex(/^\d+\.\d+\.\d+$/),
  /** Its name in the owned layer. */
  method: identifier.optional(),
  description: text,
  parameters: z.array(parameter),
  /** What the body refuses. Statuses that follow from the parameters are derived. */
  refusals: z.array(refusal).default([]),
});

const handle = z.strictObject({
  /** AOBasis gives cuestAOBasis_t, CUEST_AOBASIS and cuestAOBasisAttributes_t. */
  name: identifier,
  /** Its value in cuestType_t, cuestParametersType_t or cuestResultsType_t. */
  tag: index,
  description: text.optional(),
  attributes: z.array(attribute).default([]),
  /** For names that cuEST does not form by the rule. */
  irregular: z
    .strictObject({ tagName: upperName, className: identifier, ownedName: identifier, attributeStem: identifier })
    .partial()
    .default({}),
});

const enumeration = z.strictObject({
  name: z.string().regex(/^cuest\w+_t$/),
  description: text,
  prefix: upperName,
  members: z.array(
    z.strictObject({
      name: z.string().regex(/^[A-Z0-9_]+$/),
      value: index,
      description: text,
      /** Numbers that shapes may use, as in `approximation.ndim`. */
      dimensions: z.record(identifier, index).default({}),
      /** Of a functional: the Libxc functionals whose sum it is. */
      libxc: z.array(upperName).optional(),
    }),
  ),
});

const family = z.strictObject({
  /** The key under which an area lists these handles. */
  name: z.enum(['objects', 'parameters', 'results']),
  /** The enum of their tags. */
  enum: identifier,
  /** The one class that holds any of them in Python and TypeScript. Without it, each has its own. */
  holder: identifier.optional(),
  description: text,
});

const struct = z.strictObject({
  name: identifier,
  description: text,
  fields: z.array(z.strictObject({ name: identifier, type: identifier, description: text })),
});

export const areaSchema = z.strictObject({
  title: text,
  /** The place of the area in the header and the reference. */
  order: index,
  /** The release of cuEST that the spec describes. */
  version: z.tuple([index, index, index]).optional(),
  limits: z.array(z.strictObject({ name: upperName, value: z.number(), description: text })).default([]),
  structs: z.array(struct).default([]),
  /** Handles of CUDA libraries: pointers to the struct that is named. */
  externals: z.array(z.strictObject({ name: identifier, struct: identifier, header: text })).default([]),
  families: z.array(family).default([]),
  enums: z.array(enumeration).default([]),
  objects: z.array(handle).default([]),
  parameters: z.array(handle).default([]),
  results: z.array(handle).default([]),
  functions: z.array(callable).default([]),
  /** Our additions, in cuest_ext.h. They take no arguments and cannot fail. */
  extensions: z
    .array(
      z.strictObject({
        name: z.string().regex(/^cuestExt[A-Z]\w*$/),
        returns: z.enum(['string', 'uint32_t']),
        description: text,
      }),
    )
    .default([]),
  /** Parameters and attributes that any area may take by key: `- key`, or `- { use: key, ...changes }`. */
  shared: z.record(identifier, z.record(z.string(), z.unknown())).default({}),
});

export type AreaEntry = z.output<typeof areaSchema>;
export type AttributeEntry = z.output<typeof attribute>;
export type FunctionEntry = z.output<typeof callable>;
export type HandleEntry = z.output<typeof handle>;
export type ParameterEntry = z.output<typeof parameter>;
